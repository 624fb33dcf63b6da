-- Pins, unifies and generalizes terms. Each function works on the visual selection, or else at the cursor.

local pin = require('hornlens.pin')
local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

local TITLES = { ['hornlens.unify'] = ' Unification ', ['hornlens.generalize'] = ' Generalization ' }

---@param title string
---@param markdown string
local function show(title, markdown)
  local _, window = vim.lsp.util.open_floating_preview(require('hornlens.markdown').for_window(markdown), 'markdown', {
    title = title,
    border = vim.o.winborder == '' and 'rounded' or nil,
    max_width = 100,
  })
  vim.wo[window].linebreak = true
end

---Runs one of the server's commands, and shows what comes of it.
---@param client vim.lsp.Client
---@param command string
---@param locations lsp.Location[]
function M.execute(client, command, locations)
  client:request('workspace/executeCommand', { command = command, arguments = locations }, function(failure, result)
    if failure then
      server.warn(failure.message)
    elseif command == 'hornlens.pin' then
      pin.set(selections.from_location(assert(locations[1]), client))
    elseif command == 'hornlens.unpin' then
      pin.clear()
    else
      show(TITLES[command] or command, result.markdown)
    end
  end)
end

---@param command string
---@param chosen hornlens.Selection[]
local function run(command, chosen)
  local client = server.client()
  if not client then
    return
  end
  local locations = vim.tbl_map(function(selection)
    return selections.to_location(selection, client)
  end, chosen)
  M.execute(client, command, locations)
end

---Unifies a term with the pinned one or, without a pin, with the heads of its predicate.
---@param selection hornlens.Selection?
function M.unify(selection)
  run('hornlens.unify', pin.with(selection or selections.current()))
end

---Generalizes a term and the pinned one.
---@param selection hornlens.Selection?
function M.generalize(selection)
  run('hornlens.generalize', pin.with(selection or selections.current()))
end

---@param selection hornlens.Selection?
function M.pin(selection)
  run('hornlens.pin', { selection or selections.current() })
end

function M.unpin()
  pin.clear()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'hornlens' })) do
    M.execute(client, 'hornlens.unpin', {})
  end
end

return M
