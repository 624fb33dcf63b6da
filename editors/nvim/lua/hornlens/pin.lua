-- The pinned term: an extmark, so that it is seen and follows edits.

local M = {}

local namespace = vim.api.nvim_create_namespace('hornlens.pin')

---@type { buffer: integer, mark: integer }?
local pinned

function M.clear()
  if pinned and vim.api.nvim_buf_is_valid(pinned.buffer) then
    vim.api.nvim_buf_del_extmark(pinned.buffer, namespace, pinned.mark)
  end
  pinned = nil
end

---@param selection hornlens.Selection
function M.set(selection)
  M.clear()
  local mark = vim.api.nvim_buf_set_extmark(selection.buffer, namespace, selection.start_row, selection.start_col, {
    end_row = selection.end_row,
    end_col = selection.end_col,
    -- An empty mark must move as a whole.
    end_right_gravity = selection.start_row == selection.end_row and selection.start_col == selection.end_col,
    hl_group = 'HornlensPin',
    virt_text = { { 'pinned', 'HornlensPin' } },
    invalidate = true,
    strict = false,
  })
  pinned = { buffer = selection.buffer, mark = mark }
end

---Where the pinned term is now. There is none once its text is deleted.
---@return hornlens.Selection?
function M.get()
  if not pinned or not vim.api.nvim_buf_is_loaded(pinned.buffer) then
    return nil
  end
  local mark = vim.api.nvim_buf_get_extmark_by_id(pinned.buffer, namespace, pinned.mark, { details = true })
  local row, col, details = mark[1], mark[2], mark[3]
  if not details or details.invalid then
    return nil
  end
  return {
    buffer = pinned.buffer,
    start_row = row,
    start_col = col,
    end_row = details.end_row or row,
    end_col = details.end_col or col,
  }
end

---The pinned term, if there is one and it is another, and then `own`.
---@param own hornlens.Selection
---@return hornlens.Selection[]
function M.with(own)
  local other = M.get()
  return other and not vim.deep_equal(other, own) and { other, own } or { own }
end

return M
