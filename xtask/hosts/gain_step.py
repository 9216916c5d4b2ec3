"""The automation that every host plays: one step down in gain."""

from case import BLOCK, RATE

# It comes at the start of a block, since two of the hosts automate no more finely. It is also on a
# tick of the beat, to which Ardour rounds a lane's points, and inside one of its blocks.
FRAME = 75 * BLOCK
LEVEL_DB = -12

LOWEST_DB, HIGHEST_DB = -60, 12
# As hosts see the gain, from 0 to 1.
BEFORE, AFTER = ((level_db - LOWEST_DB) / (HIGHEST_DB - LOWEST_DB) for level_db in (0, LEVEL_DB))


def as_points(end_frame: int, ramp_frames: int) -> str:
    """The same fall for the command's `--automate`."""
    start_frame = end_frame - ramp_frames
    points: list[tuple[int, float]] = [(start_frame, 0), (end_frame, LEVEL_DB)]
    if ramp_frames:
        # A plugin reads a VST3 line as soon as it leaves rest; the command would wait for a tick.
        points.insert(1, (start_frame + 1, LEVEL_DB / ramp_frames))
    return ";".join(f"{frame / RATE}:{level_db}dB" for frame, level_db in points)
