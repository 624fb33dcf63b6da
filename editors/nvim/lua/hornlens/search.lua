-- :Hornlens search and :Hornlens replace: finds and rewrites the terms that a pattern subsumes.

local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

---Offers the generalization of the selected term and the pinned one, or nothing where there is no term.
---@param client vim.lsp.Client
---@param selection hornlens.Selection
---@param on_pattern fun(pattern: string)
local function ask_pattern(client, selection, on_pattern)
  local locations = vim.tbl_map(function(chosen)
    return selections.to_location(chosen, client)
  end, require('hornlens.pin').with(selection))
  server.request(client, 'hornlens.pattern', locations, function(result)
    server.prompt('Pattern: ', result.pattern, on_pattern)
  end, function()
    server.prompt('Pattern: ', '', on_pattern)
  end)
end

---A line for each place that was not searched or not replaced.
---@param skipped { uri: string, range: lsp.Range, text: string }[]
---@return string[]
local function lines_for(skipped)
  return vim.tbl_map(function(place)
    local file = vim.fn.fnamemodify(vim.uri_to_fname(place.uri), ':.')
    return ('Skipped %s:%d: %s'):format(file, place.range.start.line + 1, place.text)
  end, skipped)
end

---@param client vim.lsp.Client
---@param selection hornlens.Selection
---@param given string? Asked for, if not given.
function M.search(client, selection, given)
  ---@param pattern string
  local function search(pattern)
    server.request(client, 'hornlens.search', { { pattern = pattern } }, function(result)
      local more = #result.skipped > 1 and (' (and %d more)'):format(#result.skipped - 1) or ''
      local notes = #result.skipped > 0 and { lines_for(result.skipped)[1] .. more } or {}
      if #result.places == 0 then
        table.insert(notes, 1, 'Nothing matches ' .. pattern)
      else
        require('hornlens.quickfix').show(client, 'Hornlens search ' .. pattern, result.places)
      end
      if #notes > 0 then
        server.warn(table.concat(notes, '\n'))
      end
    end)
  end
  if given then
    return search(given)
  end
  ask_pattern(client, selection, search)
end

---The skipped matches come first, and then the diff.
---@param result { places: table[], skipped: table[], diff?: string, edit?: lsp.WorkspaceEdit }
---@return hornlens.Page?
local function page(result)
  local lines = lines_for(result.skipped)
  if (result.diff or '') == '' then
    table.insert(lines, 1, #result.places + #lines == 0 and 'Nothing matches.' or 'Nothing would change.')
    return server.warn(table.concat(lines, '\n'))
  end
  table.insert(lines, result.diff)
  lines = vim.split(table.concat(lines, '\n'), '\r?\n', { trimempty = true })
  local function action()
    return { title = 'Replace', edit = result.edit }
  end
  return { lines = lines, filetype = 'diff', hint = '<CR> applies the diff', action = action }
end

---@param client vim.lsp.Client
---@param selection hornlens.Selection
function M.replace(client, selection)
  ask_pattern(client, selection, function(pattern)
    server.prompt('Replace with: ', pattern, function(template)
      require('hornlens.preview').open(client, 'hornlens.search', { pattern = pattern, replace = template }, page)
    end)
  end)
end

return M
