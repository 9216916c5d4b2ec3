-- Adds a track with one plugin, and of its name, to a session that is created if need be.
-- Arguments: folder, rate, plugin name, "audio" or "midi", the gain's lane as "frame:position ..."
-- or empty, then a name and a position for each parameter to set.
local folder, rate, name, kind, lane = table.unpack(arg, 1, 5)

AudioEngine:set_backend("None (Dummy)", "", "")
local exists = io.open(folder .. "/song.ardour")
local session =
  assert(exists and load_session(folder, "song") or create_session(folder, "song", tonumber(rate)))
-- Ardour's latency to a device comes out 16 frames apart from one load to the next, which moves the
-- transport's start. An export needs no device.
session:master_out():output():disconnect_all(nil)
local last, mode = ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal
local track
if kind == "midi" then
  local notes = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  local stereo = ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
  local none = ARDOUR.PluginInfo()
  track = session:new_midi_track(notes, stereo, true, none, nil, nil, 1, name, last, mode, false)
else
  track = session:new_audio_track(2, 2, nil, 1, name, last, mode, false)
end
track = track:front()
track:set_strict_io(true)

local processor = ARDOUR.LuaAPI.new_plugin(session, name, ARDOUR.PluginType.VST3, "")
assert(not processor:isnil(), "Ardour has not found " .. name)
assert(track:add_processor_by_index(processor, 0, nil, true) == 0, "Ardour refuses " .. name)
local plugin = processor:to_insert():plugin(0)

-- A parameter's index, and its value at a position.
local function find(label, position)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == label then
      local _, results = plugin:get_parameter_descriptor(index, ARDOUR.ParameterDescriptor())
      local range = results[2]
      local value = range.lower + tonumber(position) * (range.upper - range.lower)
      return index, range.upper > 1 and math.floor(value + 0.5) or value
    end
  end
  error(name .. " has no parameter " .. label)
end

for at = 6, #arg, 2 do
  assert(ARDOUR.LuaAPI.set_processor_param(processor, find(arg[at], arg[at + 1])))
end

if lane ~= "" then
  local gain = find("Gain", 0)
  local points = ARDOUR.LuaAPI.plugin_automation(processor, gain)
  for frame, position in lane:gmatch("(%d+):(%S+)") do
    points:add(Temporal.timepos_t(tonumber(frame)), select(2, find("Gain", position)), false, false)
  end
  local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, gain)
  local control = processor:to_automatable():automation_control(id, false)
  control:set_automation_state(ARDOUR.AutoState.Play)
end

-- Edits reach a VST3 plugin with the next block, and the engine runs in real time.
sleep(0.5)
print("latency:", processor:to_insert():signal_latency())
assert(session:save_state("", false, false, false, false, false) == 0)
close_session()
