-- Lists the server's places in the quickfix window.

local M = {}

---@param client vim.lsp.Client
---@param title string
---@param places { uri: string, range: lsp.Range, text: string }[]
function M.show(client, title, places)
  -- Neovim sorts by file, and the server's order is to be kept.
  local items = {}
  for _, item in ipairs(vim.lsp.util.locations_to_items(places, require('hornlens.selection').encoding(client))) do
    items[item.user_data] = vim.tbl_extend('force', item, { text = item.user_data.text })
  end
  local ordered = vim.tbl_map(function(place)
    return items[place]
  end, places)
  vim.fn.setqflist({}, ' ', { title = title, items = ordered })
  -- The cursor stays in its buffer, where the next command finds the server.
  local window = vim.api.nvim_get_current_win()
  vim.cmd('botright copen')
  vim.fn.win_gotoid(window)
end

return M
