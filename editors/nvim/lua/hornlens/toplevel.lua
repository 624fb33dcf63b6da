-- :Hornlens run and :Hornlens load: the user's own Prolog in a terminal.

local prolog = require('hornlens.prolog')
local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

---The buffer of the last Prolog, which the next one replaces.
---@type integer?
local terminal

---@param command string[]
---@param folder string
---@param line hornlens.CommandLine
local function open(command, folder, line)
  if terminal and vim.api.nvim_buf_is_valid(terminal) then
    vim.api.nvim_buf_delete(terminal, { force = true })
  end
  terminal = vim.api.nvim_create_buf(true, false)
  vim.api.nvim_open_win(terminal, true, { split = 'below', win = -1, height = math.floor(vim.o.lines / 3) })
  local job = vim.fn.jobstart(command, { term = true, cwd = folder })
  if line.input then
    vim.fn.chansend(job, line.input)
  end
  vim.cmd.startinsert()
end

function M.load()
  local client = prolog.save()
  if client then
    prolog.command(client, vim.api.nvim_get_current_buf(), { action = 'load' }, open)
  end
end

---@param goal string? The query at the cursor, if not given.
function M.run(goal)
  local client, buffer = prolog.save(), vim.api.nvim_get_current_buf()
  if not client then
    return
  elseif goal then
    return prolog.command(client, buffer, { action = 'query', goal = goal }, open)
  end
  local cursor = selections.cursor(client)
  server.ask(client, buffer, 'hornlens.queries', {}, function(queries)
    local query = selections.item_at(queries, cursor)
    if query then
      prolog.command(client, buffer, { action = 'query', goal = query.goal }, open)
    else
      server.warn('There is no `?- Goal.` or `%?- Goal.` on this line. Give one: :Hornlens run Goal')
    end
  end)
end

return M
