-- :Hornlens explain: opens the page that a diagnostic links to.

local server = require('hornlens.server')

local M = {}

---Takes the diagnostic on the cursor's line that starts nearest to the cursor.
function M.explain()
  local line, column = vim.fn.line('.') - 1, vim.fn.col('.') - 1
  ---@type string?, number
  local link, least = nil, math.huge
  for _, diagnostic in ipairs(vim.diagnostic.get(0, { lnum = line })) do
    local own = vim.tbl_get(diagnostic, 'user_data', 'lsp', 'codeDescription', 'href')
    local distance = math.abs(diagnostic.col - column)
    if own and diagnostic.source == 'hornlens' and distance < least then
      link, least = own, distance
    end
  end
  if link then
    vim.cmd.sview(vim.fn.fnameescape(vim.uri_to_fname(link)))
  else
    server.warn('there is no diagnostic with an explanation on this line')
  end
end

return M
