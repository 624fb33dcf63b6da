-- :Hornlens test: runs plunit tests in the user's own Prolog, and shows each failure and warning at its line.

local prolog = require('hornlens.prolog')
local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('hornlens.plunit')
local TITLE = 'Hornlens tests'

---@class hornlens.TestResult
---@field outcome 'passed'|'failed'|'skipped'|'error'
---@field unit? string
---@field test? string
---@field file? string
---@field line? integer
---@field message? string
---@field warning? string Such as a choice point that the test has left. It does not change the outcome.

---The buffer with the output of the last run. Closing it stops the run.
---@type integer?
local log

---@return integer
local function open_log()
  if log and vim.api.nvim_buf_is_valid(log) then
    vim.api.nvim_buf_delete(log, { force = true })
  end
  log = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(log, 'hornlens://tests')
  vim.bo[log].bufhidden = 'wipe'
  vim.api.nvim_buf_set_lines(log, 0, -1, false, { 'Running. Close this window to stop.' })
  vim.bo[log].modifiable = false
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = log, nowait = true })
  vim.api.nvim_open_win(log, false, { split = 'below', win = -1, height = math.floor(vim.o.lines / 4) })
  return log
end

---A test that prints for ever must not fill the memory.
local LONGEST_LOG = 10000

---@param buffer integer
---@param lines string[]
local function append(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, -1, -1, false, lines)
  vim.api.nvim_buf_set_lines(buffer, 0, math.max(vim.api.nvim_buf_line_count(buffer) - LONGEST_LOG, 0), false, {})
  vim.bo[buffer].modifiable = false
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_set_cursor(window, { vim.api.nvim_buf_line_count(buffer), 0 })
  end
end

---Makes the failures and warnings diagnostics and the quickfix list, in place of those of the last run.
---@param results hornlens.TestResult[]
local function mark(results)
  local by_buffer, items = {}, {}
  ---@param result hornlens.TestResult
  ---@param message string
  ---@param severity 'ERROR'|'WARN'
  local function add(result, message, severity)
    local buffer = result.file and vim.fn.bufadd(result.file)
    table.insert(items, { bufnr = buffer, lnum = result.line, text = message, type = severity:sub(1, 1) })
    if buffer and result.line then
      by_buffer[buffer] = by_buffer[buffer] or {}
      table.insert(by_buffer[buffer], {
        lnum = result.line - 1,
        col = 0,
        message = message,
        severity = vim.diagnostic.severity[severity],
        source = 'plunit',
      })
    end
  end
  for _, result in ipairs(results) do
    if result.outcome == 'failed' or result.outcome == 'error' then
      add(result, result.message or 'The test failed.', 'ERROR')
    end
    if result.warning then
      add(result, result.warning, 'WARN')
    end
  end
  vim.diagnostic.reset(namespace)
  for buffer, diagnostics in pairs(by_buffer) do
    vim.diagnostic.set(namespace, buffer, diagnostics)
  end
  local is_ours = vim.fn.getqflist({ title = 0 }).title == TITLE
  if is_ours or #items > 0 then
    vim.fn.setqflist({}, is_ours and 'r' or ' ', { title = TITLE, items = items })
  end
end

---@param results hornlens.TestResult[]
---@param status integer
---@return string summary, boolean is_good
local function summarize(results, status)
  ---@type table<string, integer>
  local counts = { passed = 0, failed = 0, skipped = 0, error = 0, warning = 0 }
  local has_tests = false
  for _, result in ipairs(results) do
    counts[result.outcome] = counts[result.outcome] + 1
    counts.warning = counts.warning + (result.warning and 1 or 0)
    has_tests = has_tests or result.test ~= nil
  end
  local summary = ('%d passed, %d failed, %d skipped'):format(counts.passed, counts.failed, counts.skipped)
  if not has_tests then
    summary = 'No plunit test was run'
  end
  for _, kind in ipairs({ 'error', 'warning' }) do
    if counts[kind] > 0 then
      summary = ('%s, %d %s%s'):format(summary, counts[kind], kind, counts[kind] == 1 and '' or 's')
    end
  end
  if status ~= 0 then
    summary = ('%s. Prolog ended with status %d'):format(summary, status)
  end
  return summary, #results > 0 and counts.failed + counts.error + counts.warning == 0 and status == 0
end

---@param command string[]
---@param folder string
---@param line hornlens.CommandLine
local function start(command, folder, line)
  local buffer, marker, results = open_log(), assert(line.marker), {}

  ---A handler for one stream, whose chunks may end inside a line.
  local function reader()
    local unfinished = ''
    return function(_, chunk)
      local is_end, shown = #chunk == 1 and chunk[1] == '', {}
      chunk[1] = unfinished .. chunk[1]
      unfinished = is_end and '' or table.remove(chunk)
      for _, text in ipairs(chunk) do
        local is_result, result = pcall(vim.json.decode, vim.startswith(text, marker) and text:sub(#marker + 1) or '')
        if is_result then
          table.insert(results, result)
          text = result.test and ('%-7s %s:%s'):format(result.outcome, result.unit, result.test) or ''
          text = result.warning and ('%s  %s'):format(text, result.warning) or text
        end
        if text ~= '' then
          table.insert(shown, (text:gsub('[\r\n]', ' ')))
        end
      end
      if vim.api.nvim_buf_is_valid(buffer) then
        append(buffer, shown)
      end
    end
  end

  local job = vim.fn.jobstart(command, {
    cwd = folder,
    stdin = 'null',
    on_stdout = reader(),
    on_stderr = reader(),
    on_exit = function(_, status)
      if vim.api.nvim_buf_is_valid(buffer) then
        local summary, is_good = summarize(results, status)
        mark(results)
        append(buffer, { summary })
        vim.notify('Hornlens: ' .. summary, is_good and vim.log.levels.INFO or vim.log.levels.WARN)
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    buffer = buffer,
    callback = function()
      vim.fn.jobstop(job)
    end,
  })
end

---@param here boolean? Only the test at the cursor or, between tests, the unit.
function M.run(here)
  local client, buffer = prolog.save(), vim.api.nvim_get_current_buf()
  if not client then
    return
  elseif not here then
    return prolog.command(client, buffer, { action = 'test' }, start)
  end
  local cursor = selections.cursor(client)
  server.ask(client, buffer, 'hornlens.tests', {}, function(units)
    local unit = selections.item_at(units, cursor)
    if not unit then
      return server.warn('The cursor is not between begin_tests and end_tests.')
    end
    local test = selections.item_at(unit.tests, cursor)
    prolog.command(client, buffer, { action = 'test', unit = unit.unit, test = test and test.name }, start)
  end)
end

return M
