-- Tells Prolog from the languages that share its extensions: Perl, qmake, IDL, gnuplot.

local M = {}

local LINES_READ = 100

local PROLOG = { '^%s*%%', '^%s*/%*', '^%s*[:?]%-', '^%l.*:%-', '^%l.*%-%->', '^%l.*[%w_)]%.%s*$' }
local PROLOG_SCRIPT = { '^#!.*swipl', '^#!.*prolog', '^#!.*yap', '^#!.*%f[%w]tpl%f[%W]', '^#!.*sicstus' }
local PERL = { '^#!.*perl', '^use [%w:.]+.*;', '^package [%w:]+', '^sub [%w_]+', '^my [$@%%(]' }
local OTHER = { '^%s*#', '^%s*;', '^%s*[$@]%a', '^%u[%u_]*%s*[-+*]?=', '^set %l', '^plot ', '^%l.*;%s*$' }

---@param line string
---@param patterns string[]
---@return boolean
local function matches(line, patterns)
  for _, pattern in ipairs(patterns) do
    if line:find(pattern) then
      return true
    end
  end
  return false
end

---The first line with a sign decides. `nil` leaves the choice to Neovim.
---@param buffer integer? Absent, or -1, when only a name is matched.
---@param default string? The answer when no line has a sign.
---@param other string? The answer when the sign is of another language.
---@return string?
function M.guess(buffer, default, other)
  if not buffer or buffer < 0 then
    return nil
  end
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, LINES_READ, false)) do
    if matches(line, PERL) then
      return 'perl'
    elseif matches(line, PROLOG_SCRIPT) or matches(line, PROLOG) then
      return 'prolog'
    elseif matches(line, OTHER) then
      return other
    end
  end
  return default
end

return M
