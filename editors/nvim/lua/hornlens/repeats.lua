-- :Hornlens repeats and :Hornlens repeat: lists repeated code, and shows one repeat with its folds.

local server = require('hornlens.server')

local M = {}

---@param client vim.lsp.Client
function M.list(client)
  server.request(client, 'hornlens.repeats', { vim.empty_dict() }, function(repeats)
    local places = {}
    for rank, found in ipairs(repeats) do
      for _, place in ipairs(found.places) do
        table.insert(places, { uri = place.uri, range = place.range, text = ('%d. %s'):format(rank, found.title) })
      end
    end
    if #places == 0 then
      return server.warn('The workspace has no repeats.')
    end
    require('hornlens.quickfix').show(client, 'Hornlens repeats', places)
  end)
end

---The folds come first, one on each line.
---@param repeats { markdown: string, folds: lsp.CodeAction[] }[]
---@return hornlens.Page?
local function page(repeats)
  local found = repeats[1]
  if not found then
    return server.warn('There is no repeat here. :Hornlens repeats lists them all.')
  end
  local lines = vim.tbl_map(function(fold)
    return (('- ' .. fold.title .. (fold.disabled and '. Withheld: ' .. fold.disabled.reason or '')):gsub('\n', ' '))
  end, found.folds)
  vim.list_extend(lines, require('hornlens.markdown').for_window('\n' .. found.markdown))
  local function action(line)
    return found.folds[line]
  end
  return { lines = lines, filetype = 'markdown', hint = '<CR> applies the fold at the cursor', action = action }
end

---@param client vim.lsp.Client
---@param place { uri: string, position: lsp.Position }
function M.show(client, place)
  require('hornlens.preview').open(client, 'hornlens.repeats', place, page)
end

---@param client vim.lsp.Client
---@param selection hornlens.Selection
function M.here(client, selection)
  local location = require('hornlens.selection').to_location(selection, client)
  M.show(client, { uri = location.uri, position = location.range.start })
end

return M
