-- Fits the server's Markdown to a window that shows text: Neovim draws no tables, and wraps a line
-- as if the hidden address of a link were there.

local M = {}

---Rewrites a line's code spans, with their backticks, and the text between them.
---@param line string
---@param prose fun(text: string): string
---@param code fun(text: string, ticks: string): string
---@return string
local function rewrite(line, prose, code)
  local before, ticks, rest = line:match('^([^`]*)(`+)(.*)$')
  if not ticks then
    return prose(line)
  end
  local inner, after = tostring(rest):match('^(.-)%f[`]' .. ticks .. '%f[^`](.*)$')
  if not inner then
    return prose(line)
  end
  return prose(tostring(before)) .. code(inner, ticks) .. rewrite(tostring(after), prose, code)
end

---@param line string
---@return string
local function without_links(line)
  return rewrite(line, function(text)
    return (text:gsub('%[(.-)%]%(%a+:[^%s)]*%)', '%1'))
  end, function(text, ticks)
    return ticks .. text .. ticks
  end)
end

---@param row string
---@return string[]
local function cells_of(row)
  -- A line holds no newline, so that can stand for an escaped bar.
  local cells = vim.split(row:gsub('\\|', '\n'):sub(2, -2), '|', { plain = true })
  return vim.tbl_map(function(cell)
    local text = vim.trim(cell):gsub('\n', '|')
    return rewrite(text, tostring, vim.trim)
  end, cells)
end

---@param rows string[][]
---@return string[]
local function aligned(rows)
  local widths = {} ---@type table<integer, integer>
  for _, cells in ipairs(rows) do
    for n, cell in ipairs(cells) do
      widths[n] = math.max(widths[n] or 0, vim.fn.strdisplaywidth(cell))
    end
  end
  local lines = { '```' }
  for _, cells in ipairs(rows) do
    local line = ''
    for n, cell in ipairs(cells) do
      line = line .. cell .. (n < #cells and (' '):rep(widths[n] + 3 - vim.fn.strdisplaywidth(cell)) or '')
    end
    table.insert(lines, line)
  end
  return vim.list_extend(lines, { '```' })
end

---The lines to show. The opening heading is left to the window's title.
---@param markdown string
---@return string[]
function M.for_window(markdown)
  local lines, rows = {}, {}
  local fence ---@type string?
  for _, line in ipairs(vim.split(markdown:gsub('^## .-\n+', '') .. '\n', '\n')) do
    if not fence and line:find('^|') then
      if not line:find('^[-|:]+$') then
        table.insert(rows, cells_of(line))
      end
    else
      vim.list_extend(lines, #rows > 0 and aligned(rows) or {})
      rows = {}
      table.insert(lines, fence and line or without_links(line))
      if not fence then
        fence = line:match('^(```+)%a*$')
      elseif line == fence then
        fence = nil
      end
    end
  end
  return lines
end

return M
