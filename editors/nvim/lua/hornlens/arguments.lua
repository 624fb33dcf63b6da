-- :Hornlens arguments: adds, removes and reorders the arguments of the predicate at the cursor.

local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

---@param client vim.lsp.Client
---@param selection hornlens.Selection
---@param given string? The new signature. Asked for, if not given.
function M.change(client, selection, given)
  local buffer, position = selection.buffer, selections.to_location(selection, client).range.start
  ---@param signature string
  local function change(signature)
    local argument = { position = position, signature = signature }
    server.ask(client, buffer, 'hornlens.changeArguments', argument, function(result)
      vim.lsp.util.apply_workspace_edit(result.edit, selections.encoding(client))
      if result.notice then
        server.warn(result.notice)
      end
    end)
  end
  if given then
    return change(given)
  end
  server.ask(client, buffer, 'hornlens.changeArguments', { position = position }, function(result)
    server.prompt('Arguments: ', result.signature, change)
  end)
end

return M
