-- Opens the session in a folder, lets it run for a moment, and saves it again.
AudioEngine:set_backend("None (Dummy)", "", "")
local session = assert(load_session(arg[1], "song"))
sleep(0.2)
assert(session:save_state("", false, false, false, false, false) == 0)
close_session()
