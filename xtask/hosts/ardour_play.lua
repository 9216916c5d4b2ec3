-- Opens the session in a folder, plays it from the start, stops, and saves it.
-- Arguments: folder, the frame to play to, then the name of a track and of a parameter of its plugin
-- for each switch to turn on there.
AudioEngine:set_backend("None (Dummy)", "", "")
local session = assert(load_session(arg[1], "song"))

local function wait_until(is_done)
  repeat
    sleep(0.01)
  until is_done()
end

local function switch_on(track, label)
  local processor = session:route_by_name(track):nth_plugin(0)
  local plugin = processor:to_insert():plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == label then
      return assert(ARDOUR.LuaAPI.set_processor_param(processor, index, 1))
    end
  end
  error(track .. " has no parameter " .. label)
end

session:goto_start(false)
wait_until(function() return session:transport_sample() == 0 end)
session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
wait_until(function() return session:transport_sample() >= tonumber(arg[2]) end)
for at = 3, #arg, 2 do
  switch_on(arg[at], arg[at + 1])
end
-- Edits reach a VST3 plugin with the next block, and the engine runs in real time.
sleep(0.5)
session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
wait_until(function() return session:transport_stopped() end)
assert(session:save_state("", false, false, false, false, false) == 0)
close_session()
