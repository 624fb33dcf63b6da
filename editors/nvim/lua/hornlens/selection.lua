-- What the user has selected, and its conversion to and from the protocol's locations.

local M = {}

---A part of a buffer. Rows and byte columns count from 0, and the end is exclusive.
---@class hornlens.Selection
---@field buffer integer
---@field start_row integer
---@field start_col integer
---@field end_row integer
---@field end_col integer

---As getpos() gives it: buffer, line, column and offset.
---@alias hornlens.Position [integer, integer, integer, integer]

---@param client vim.lsp.Client
---@return 'utf-8'|'utf-16'|'utf-32'
function M.encoding(client)
  return client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
end

---@param buffer integer
---@param row integer
---@return string
local function line_at(buffer, row)
  return vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1] or ''
end

---@param from integer[]
---@param to integer[]
---@param mode string
---@return hornlens.Selection
local function between(from, to, mode)
  local buffer = vim.api.nvim_get_current_buf()
  local lines = vim.fn.getregionpos(from, to, { type = mode })
  local top = lines[1] --[[@as table]]
  local first = top[1] --[[@as hornlens.Position]]
  local last = lines[#lines][2] --[[@as hornlens.Position]]
  return {
    buffer = buffer,
    start_row = first[2] - 1,
    start_col = math.max(first[3] - 1, 0),
    end_row = last[2] - 1,
    end_col = last[3],
  }
end

---The visual selection, which this ends, or else the cursor.
---@return hornlens.Selection
function M.current()
  local mode = vim.fn.mode()
  if mode:find('^[vV\22]') then
    local selection = between(vim.fn.getpos('v'), vim.fn.getpos('.'), mode)
    vim.cmd.normal({ vim.keycode('<Esc>'), bang = true })
    return selection
  end
  local row, col = vim.fn.line('.') - 1, vim.fn.col('.') - 1
  return { buffer = vim.api.nvim_get_current_buf(), start_row = row, start_col = col, end_row = row, end_col = col }
end

---A command's range holds only lines. Where they are those of the last visual selection, that is meant.
---@param command vim.api.keyset.create_user_command.command_args
---@return hornlens.Selection
function M.of_command(command)
  if command.range == 0 then
    return M.current()
  elseif command.range == 2 and command.line1 == vim.fn.line("'<") and command.line2 == vim.fn.line("'>") then
    local mode = vim.fn.visualmode()
    if mode ~= '' and mode ~= 'V' then
      return between(vim.fn.getpos("'<"), vim.fn.getpos("'>"), mode)
    end
  end
  return between({ 0, command.line1, 1, 0 }, { 0, command.line2, 1, 0 }, 'V')
end

---@param selection hornlens.Selection
---@param client vim.lsp.Client
---@return lsp.Location
function M.to_location(selection, client)
  ---@param row integer
  ---@param col integer
  ---@return lsp.Position
  local function position(row, col)
    local line = line_at(selection.buffer, row)
    return { line = row, character = vim.str_utfindex(line, M.encoding(client), col, false) }
  end
  return {
    uri = vim.uri_from_bufnr(selection.buffer),
    range = {
      start = position(selection.start_row, selection.start_col),
      ['end'] = position(selection.end_row, selection.end_col),
    },
  }
end

---@param location lsp.Location
---@param client vim.lsp.Client
---@return hornlens.Selection
function M.from_location(location, client)
  local buffer = vim.uri_to_bufnr(location.uri)
  ---@param position lsp.Position
  ---@return integer
  local function column(position)
    return vim.str_byteindex(line_at(buffer, position.line), M.encoding(client), position.character, false)
  end
  local from, to = location.range.start, location.range['end']
  return { buffer = buffer, start_row = from.line, start_col = column(from), end_row = to.line, end_col = column(to) }
end

---Of the items that are on the line of `position`, the last that starts at or before it, or else the first.
---@param items { range: lsp.Range }[] In the order of the text.
---@param position lsp.Position
---@return table?
function M.item_at(items, position)
  local found
  for _, item in ipairs(items) do
    local start = item.range.start
    local is_before = start.line < position.line or start.character <= position.character
    if start.line <= position.line and position.line <= item.range['end'].line and (is_before or not found) then
      found = item
    end
  end
  return found
end

---@param client vim.lsp.Client
---@return lsp.Position
function M.cursor(client)
  return M.to_location(M.current(), client).range.start
end

return M
