-- The plugin's tests: HORNLENS=/path/to/hornlens nvim --clean -n --headless -l test/run.lua [PART OF A NAME]

local Editor = dofile(vim.fn.fnamemodify(arg[0], ':p:h') .. '/editor.lua')

local FILES = {
  ['main.pl'] = [[
:- use_module(peano).
two(R) :- add(s(0), s(0), R).
same(a + 0, a).
same(b + 0, b).
pair('é😀', f(X, b), f(a, Y), X, Y).
]],
  ['peano.pl'] = [[
:- module(peano, [add/3]).
add(0, N, N).
add(s(M), N, s(K)) :- add(M, N, K).
]],
}

local failed = 0

local function test(name, body, options)
  if arg[1] and not name:find(arg[1], 1, true) then
    return
  end
  options = options or {}
  local editor = Editor.start(options.files or FILES, options)
  local passed, failure = pcall(function()
    body(editor)
    assert(editor:lua('return vim.v.errmsg') == '', editor:lua('return vim.v.errmsg'))
  end)
  editor:stop()
  io.write(passed and 'ok ' or 'not ok ', name, '\n', passed and '' or tostring(failure) .. '\n')
  failed = failed + (passed and 0 or 1)
end

local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

test('typing a cycle gives a warning, and undoing it takes the warning away', function(editor)
  editor:open('main.pl')
  editor:keys('Goloop(L) :- L = [a|L].<Esc>')
  editor:expect(Editor.DIAGNOSTICS, '7 WARN occurs-check', 'L = [a|L]')
  editor:keys('<Esc>u')
  editor:expect(Editor.DIAGNOSTICS, '<>')
end)

test('the status names the system, and a file that is not open has its diagnostics', function(editor)
  editor:open('main.pl')
  editor:expect("vim.b.hornlens_status or ''", 'SWI-Prolog · 50% checked')
  editor:expect("#vim.diagnostic.get(vim.fn.bufadd('closed.pl'))", '1')
  editor:open('queens.pl')
  editor:expect("vim.b.hornlens_status or ''", 'GNU Prolog')
end, {
  files = {
    ['hornlens.toml'] = '',
    ['main.pl'] = 'learn :- read(Fact), assertz(Fact).\nadvise :- weather(rain).\n',
    ['closed.pl'] = 'loop(L) :- L = [a|L].\n',
    ['queens.pl'] = 'row(X) :- fd_domain(X, 1, 8).\n',
  },
})

---The text of a file in `tests/typing`.
local function typing(name)
  local root = vim.fn.fnamemodify(arg[0], ':p:h:h:h:h')
  return table.concat(vim.fn.readfile(('%s/tests/typing/%s.pl'):format(root, name)), '\n')
end

local function unindented(text)
  return (text:gsub('\n[ \t]+', '\n'))
end

for _, name in ipairs({ 'family', 'numbers', 'grammar' }) do
  test(name .. '.pl is typed key by key, and no finished clause is marked', function(editor)
    editor:open('typed.pl')
    editor:lua([[PUBLISHED = -1
      local publish = vim.lsp.handlers['textDocument/publishDiagnostics']
      vim.lsp.handlers['textDocument/publishDiagnostics'] = function(failure, result, context)
        PUBLISHED = result.version
        return publish(failure, result, context)
      end]])
    editor:keys('i')
    local typed, below = '', unindented('\n' .. typing('below'))
    for key in unindented(typing(name)):gmatch('.') do
      editor:keys(({ ['<'] = '<lt>', ['\n'] = '<CR>', ['\t'] = '<Tab>' })[key] or key)
      typed = typed .. key
      editor:expect(("(%s):gsub('\\n[ \\t]+', '\\n') == %q"):format(Editor.TEXT, typed .. below), 'true')
      editor:lua('require("vim.lsp._changetracking").flush(vim.lsp.get_clients()[1], vim.fn.bufnr())')
      editor:expect('PUBLISHED == vim.lsp.util.buf_versions[vim.fn.bufnr()]', 'true')
      local _, first = (typed:match('.*%.\n') or ''):gsub('\n', '')
      local _, last = typed:gsub('\n', '')
      for _, found in ipairs(editor:lua('return vim.diagnostic.get(0)')) do
        assert(first <= found.lnum and found.end_lnum <= last, typed .. '\n' .. found.message)
      end
    end
    editor:expect(Editor.DIAGNOSTICS, '<>')
  end, { files = { ['typed.pl'] = '\n' .. typing('below') } })
end

test('completion inserts a name, and accepting it adds the arguments and the import', function(editor)
  editor:open('main.pl')
  editor:keys('Gogrand(Old, Young) :- two(Old), two(Young).<CR>p :- gra<C-x><C-o>')
  editor:expect("vim.fn.getline('.') .. '<'", 'p :- grand<')
  editor:keys('(a, b), blanks_to<C-x><C-o>')
  editor:expect("vim.fn.getline('.') .. '<'", 'p :- grand(a, b), blanks_to_nl<')
  editor:keys('<C-y>')
  editor:expect(Editor.TEXT, 'use_module(library(dcg/basics))')
  editor:keys(', gra<C-x><C-o>')
  editor:expect('vim.fn.pumvisible()', '1')
  editor:keys('<C-y>')
  editor:expect("vim.fn.getline('.')", ', grand(Old, Young)')
end)

test('a rename warns of what it has left', function(editor)
  editor:open('main.pl')
  editor:keys('Gostep(two).<Esc>2G0')
  editor:expect(Editor.TEXT, 'step(two).')
  editor:lua("vim.lsp.buf.rename('both')")
  editor:expect(Editor.TEXT, 'both(R) :-', 'step(two).')
  editor:expect(Editor.NOTES .. " .. vim.fn.execute('messages')", 'may be a call: main.pl:7')
end)

test('grn renames the certain places of every file, asks nothing more, and leaves the doubtful ones', function(editor)
  editor:open('main.pl')
  editor:keys('2Gfagrn')
  editor:expect('vim.fn.getcmdprompt()', 'New Name: ')
  editor:keys('<C-u>plus_one<CR>')
  editor:expect(Editor.TEXT, ':- plus_one(', 'step(add).')
  editor:expect(Editor.NOTES .. " .. vim.fn.execute('messages')", 'may be calls: ', 'main.pl:3', 'peano.pl:3')
  editor:open('peano.pl')
  editor:expect(Editor.TEXT, '[plus_one/3]', '\nplus_one(0', 'name(add).')
end, {
  files = {
    ['main.pl'] = ':- use_module(peano).\ntwo(R) :- add(0, 2, R).\nstep(add).',
    ['peano.pl'] = ':- module(peano, [add/3]).\nadd(0, N, N).\nname(add).',
  },
})

test('hovering a call shows the clauses that match', function(editor)
  editor:open('main.pl')
  editor:keys('2GfaK')
  editor:expect(Editor.FLOAT, '1 of 2', 'R = s(K)')
end)

local SIZE = { files = { ['size.pl'] = 'size([], 0).\nsize([_|T], N) :- N is M + 1, size(T, M).\n' } }

test('a goal that binds too late is moved, and the signature is then shown and written', function(editor)
  editor:open('size.pl')
  editor:expect('vim.inspect(vim.diagnostic.get(0))', 'unbound-argument')
  editor:act('2GfMgra', 'quickfix')
  editor:expect('vim.fn.getline(2)', 'size(T, M), N is M + 1.')
  editor:keys('1G0K')
  editor:expect(Editor.FLOAT, 'size(+list, -integer) is det')
  editor:act('gra', 'refactor.rewrite.document')
  editor:expect('vim.fn.getline(1)', '%!  size(+List:list, -N:integer) is det.')
end, SIZE)

local SHOW = { files = { ['show.pl'] = 'show([]).\nshow([H, T]) :- write(H), show(T).\n' } }

test('a comma for a bar is reported, and its fix writes the bar', function(editor)
  editor:open('show.pl')
  editor:expect('vim.inspect(vim.diagnostic.get(0))', 'list-slip')
  editor:act('2GfHgra', 'quickfix')
  editor:expect('vim.fn.getline(2)', 'show([H|T])')
end, SHOW)

test('a generalization replaces the selected clauses, as one undo step', function(editor)
  editor:open('main.pl')
  editor:act('3GVjgra', 'refactor.rewrite.generalize')
  editor:expect([[vim.fn.getline(3):find('^same%((%u%w*) ?%+ ?0, %1%)%.$') ~= nil]], 'true')
  editor:expect('vim.fn.getline(4)', 'pair(')
  editor:keys('<Esc>u')
  editor:expect(Editor.TEXT, FILES['main.pl'])
end)

test('a definition in another file is one jump away', function(editor)
  editor:open('main.pl')
  editor:keys('2Gfa<C-]>')
  editor:expect("vim.fn.expand('%:t') .. ':' .. vim.fn.line('.')", 'peano.pl:2')
end)

for _, encoding in ipairs({ 'utf-8', 'utf-16' }) do
  test('two visual selections unify, in ' .. encoding, function(editor)
    editor:open('main.pl')
    equal(editor:lua('return vim.lsp.get_clients()[1].offset_encoding'), encoding)
    editor:keys('5Gffvf):Hornlens pin<CR>')
    editor:expect(Editor.PINS, '1')
    editor:keys('ffvf):Hornlens unify<CR>')
    editor:expect(Editor.FLOAT, 'Unification', 'X = a', 'Y = b')
  end, {
    init = ("vim.lsp.config('hornlens', { capabilities = { general = { positionEncodings = { %q } } } })"):format(
      encoding
    ),
  })
end

test('the pin follows edits, and a <Cmd> mapping generalizes with it', function(editor)
  editor:open('main.pl')
  editor:keys('3Gvf)<Cmd>Hornlens pin<CR>')
  editor:expect(Editor.PINS, '1')
  editor:keys('ggOnew.<Esc>5G0vf)<Cmd>Hornlens generalize<CR>')
  editor:expect(Editor.FLOAT, 'Generalization', 'same(A+0, A)', '1      a\n2      b')
  equal(editor:lua('return vim.fn.mode()'), 'n')
end)

test('a pin from a code action is used by the commands, until it is unpinned', function(editor)
  editor:open('main.pl')
  editor:act('5Gffvf)gra', 'hornlens.pin')
  editor:expect(Editor.PINS, '1')
  editor:keys('<Esc>5G02ff:Hornlens unify<CR>')
  editor:expect(Editor.FLOAT, 'X = a', 'Y = b')
  editor:keys(':Hornlens unpin<CR>')
  editor:expect(Editor.PINS, '0')
end)

test('without a pin, a call is unified with the heads of its predicate', function(editor)
  editor:open('main.pl')
  editor:keys('2Gfa:Hornlens unify<CR>')
  editor:expect(Editor.FLOAT, 'Unification', 'R = s(K)')
end)

test('a selection without a term gets a message', function(editor)
  editor:open('main.pl')
  editor:keys(':$Hornlens unify<CR>')
  editor:expect(Editor.NOTES, 'Hornlens: ', 'term')
end)

test('a result has its tables aligned and its links dropped, and its code is untouched', function(editor)
  local markdown = {
    '## Title',
    '',
    '- [line 3](file:///a.pl#L3) `[b](file:c)`',
    '```prolog',
    '| [b](file:c)',
    '```',
    '| Term | `A` |',
    '|---|---|',
    '| 1 | `[H\\|T]` |',
    "| é | `` '`' `` |",
  }
  equal(editor:lua("return require('hornlens.markdown').for_window(...)", table.concat(markdown, '\n')), {
    '- line 3 `[b](file:c)`',
    '```prolog',
    '| [b](file:c)',
    '```',
    '```',
    'Term   A',
    '1      [H|T]',
    "é      '`'",
    '```',
    '',
  })
end)

test('settings reach the server', function(editor)
  editor:open('main.pl')
  editor:keys('Goone(Z) :- a likes b.<Esc>')
  assert(not editor:expect(Editor.DIAGNOSTICS, '7 HINT singleton'):find('syntax'))
end, {
  init = [[vim.lsp.config('hornlens', { settings = { hornlens = {
    severity = { singleton = 'hint' }, operators = { 'op(700, xfx, likes)' } } } })]],
})

local AWKWARD = [[it's "a" $HOME; é.pl]]

local FAMILY = {
  files = {
    ['family.pl'] = [[
:- ensure_loaded(facts).
grandparent(X, Z) :- parent(X, Y), parent(Y, Z).
?- grandparent(tom, Who).
%?- grandparent(ann, Who).
]],
    ['facts.pl'] = 'parent(tom, bob).\nparent(bob, ann).\nparent(bob, pat).\n',
    [AWKWARD] = [[
:- op(700, xfx, says).
ann says 'it''s'.
ann says "$HOME `é` 100%".
%?- ann says X,
%   X \== '"; halt'.
]],
    ['count.pl'] = 'count(0).\ncount(N) :- N > 0, M is N - 1, count(M).\n%?- count(33000).\n',
  },
}

---Opens the file whose name no command line takes as it is.
local function open_awkward(editor)
  editor:lua('vim.cmd.edit(vim.fn.fnameescape(...))', AWKWARD)
  editor:expect('#vim.lsp.get_clients({ bufnr = 0 })', '1')
end

test('answers are on the screen by default, and follow unsaved edits here and in a loaded file', function(editor)
  editor:open('family.pl')
  editor:expect(Editor.SCREEN, 'Who = ann ; Who = pat', 'false')
  editor:keys('3Gf(lcwbob<Esc>')
  assert(not editor:expect(Editor.SCREEN .. ":match('%?%- grandparent%(bob[^\\n]*')", 'false'):find('Who = '))
  editor:keys(':split<CR>')
  editor:open('facts.pl')
  editor:keys('Goparent(pat, jim).<Esc>')
  editor:expect(Editor.SCREEN, 'Who = jim')
end, FAMILY)

test('inlay hints stay off if the user says so', function(editor)
  editor:open('family.pl')
  equal(editor:lua('return vim.lsp.inlay_hint.is_enabled({ bufnr = 0 })'), false)
end, { files = FAMILY.files, init = 'vim.g.hornlens_inlay_hints = false' })

test('the hover of a false query names the goal that got furthest, and its clash', function(editor)
  editor:open('family.pl')
  editor:keys('4G0K')
  editor:expect(Editor.FLOAT, 'false', 'parent(ann, ', 'clashes')
end, FAMILY)

test('run asks the query at the cursor in a terminal, which gives more answers', function(editor)
  open_awkward(editor)
  editor:keys('5G:Hornlens run<CR>')
  editor:expect(Editor.TEXT, [[?- ann says X, X \== '"; halt'.]], [[X = 'it\'s']])
  editor:keys(';')
  editor:expect(Editor.TEXT, 'X = "$HOME `é` 100%"', '\n?- ')
  editor:keys('Y is 6 * 7.<CR>')
  editor:expect(Editor.TEXT, 'Y = 42')
end, { files = FAMILY.files, init = "vim.env.LC_ALL = 'C.UTF-8'" })

test('run takes a goal with bars and quotes, writes the buffer, and replaces the last terminal', function(editor)
  editor:open('facts.pl')
  editor:keys('Goparent("new", [a, b]).<Esc>:Hornlens run parent("new", [H|T]), atom_length(\'%  #\', N).<CR>')
  editor:expect(Editor.TEXT, 'H = a', 'T = [b]', 'N = 4')
  editor:keys('<C-\\><C-n><C-w>p:Hornlens load<CR>')
  editor:expect(("vim.bo.buftype .. tostring((%s):find('H = a'))"):format(Editor.TEXT), 'terminalnil')
  editor:expect(Editor.TEXT, '?- ')
  editor:keys('parent(tom, X).<CR>')
  editor:expect(Editor.TEXT, 'X = bob')
  equal(editor:lua("return vim.fn.winnr('$')"), 2)
end, FAMILY)

test('a query that loops in the terminal can be interrupted', function(editor)
  editor:open('facts.pl')
  editor:keys(':Hornlens run X is 6 * 7, print(X), nl, repeat, fail<CR>')
  editor:expect(Editor.TEXT, '42')
  editor:keys('<C-c>')
  editor:expect(Editor.TEXT, 'Action (h for help)')
  editor:keys('a')
  editor:expect(Editor.TEXT, 'Aborted', '\n?- ')
end, FAMILY)

test('the option names the Prolog, and a system without an option for queries has its goal typed', function(editor)
  editor:open('facts.pl')
  editor:keys(':Hornlens run parent(tom, X)<CR>')
  editor:expect(Editor.TEXT, 'X = bob')
end, {
  files = vim.tbl_extend('error', FAMILY.files, { ['hornlens.toml'] = 'dialect = "iso"' }),
  init = "vim.g.hornlens_prolog = 'swipl'",
})

test('a SWI-Prolog that is installed is started if the option names none and the PATH has none', function(editor)
  editor:open('facts.pl')
  editor:lua('vim.env.PATH = vim.fn.getcwd()')
  editor:keys(':Hornlens run parent(tom, X)<CR>')
  editor:expect(Editor.TEXT, 'X = bob')
  editor:lua([[vim.fn.writefile({ '#!/bin/sh', 'echo from the PATH', 'read -r line' }, 'swipl')
    vim.fn.setfperm('swipl', 'rwx------')]])
  editor:keys('<C-\\><C-n><C-w>p:Hornlens load<CR>')
  editor:expect(Editor.TEXT, 'from the PATH')
end, FAMILY)

test('a missing Prolog, query or test gets a message, and nothing is started', function(editor)
  editor:open('family.pl')
  for keys, message in pairs({
    ['3G:Hornlens run'] = 'no program `no-such-prolog`. Install SWI-Prolog, or set vim.g.hornlens_prolog',
    [':Hornlens load'] = 'vim.g.hornlens_prolog',
    [':Hornlens test'] = 'vim.g.hornlens_prolog',
    ['1G:Hornlens run'] = 'no `?- Goal.`',
    ['1G:Hornlens tree'] = 'query',
    [':Hornlens run a. b.'] = 'one query at a time',
    [':Hornlens test here'] = 'not between begin_tests and end_tests',
    [':Hornlens test all'] = 'takes `here` or nothing',
    [':Hornlens pin it'] = 'takes one of',
  }) do
    editor:lua('NOTES = {}')
    editor:keys(keys .. '<CR>')
    editor:expect(Editor.NOTES, message)
  end
  editor:keys(':set readonly<CR>Gonew.<Esc>:Hornlens load<CR>')
  editor:expect(Editor.NOTES, 'could not be written')
  editor:lua("vim.v.errmsg = ''")
  equal(editor:lua("return vim.fn.winnr('$')"), 1)
end, { files = FAMILY.files, init = "vim.g.hornlens_prolog = 'no-such-prolog'" })

test('another command may follow an action that takes no goal', function(editor)
  editor:open('main.pl')
  editor:keys('2G:Hornlens pin | let g:after = "yes" " a comment<CR>')
  editor:expect(Editor.PINS .. " .. (vim.g.after or '')", '1yes')
end)

local TEST_LOG = "table.concat(vim.fn.getbufline('hornlens://tests', 1, '$'), '\\n')"

local UNITS = {
  files = {
    [AWKWARD] = [[
double(X, Y) :- Y is X * 3.
:- begin_tests(double).
test(zero) :- write(printed), double(0, 0).
test('it''s "two"', Y == 4) :-
    double(2, Y).
test(later, blocked(soon)) :- fail.

:- end_tests(double).
:- begin_tests(other).
test(fine) :- true.
:- end_tests(other).
]],
    ['loop.pl'] = ":- begin_tests(l).\ntest(l) :- current_prolog_flag(pid, P), format('pid ~w~n', P), flush_output,\n"
      .. 'repeat, sleep(0.1), fail.\n:- end_tests(l).\n',
  },
  init = "vim.env.LC_ALL = 'C.UTF-8'",
}

test('failed tests are marked at their lines until they pass', function(editor)
  open_awkward(editor)
  editor:keys(':Hornlens test<CR>')
  editor:expect(Editor.NOTES, '2 passed, 1 failed, 1 skipped')
  editor:expect(Editor.DIAGNOSTICS, '4 ERROR', 'Expected: 4', 'Got:      6')
  editor:expect(Editor.QUICKFIX, '<' .. AWKWARD .. [[:4 test it's "two": wrong answer]])
  editor:expect(TEST_LOG, '\nprinted\npassed  double:zero')
  editor:keys('1Gf3r2:Hornlens test<CR>')
  editor:expect(Editor.NOTES, '3 passed, 0 failed, 1 skipped')
  editor:expect(Editor.QUICKFIX, '<>')
  assert(not editor:expect(Editor.DIAGNOSTICS, '<'):find('Expected'))
  editor:keys('Go:- oops.<Esc>:Hornlens test<CR>')
  editor:expect(Editor.NOTES, '3 passed, 0 failed, 1 skipped, 1 error')
  editor:expect(Editor.QUICKFIX, ':13 ', 'oops')
end, UNITS)

test('a choice point is a warning, and a broken generator an error, each at its test', function(editor)
  editor:open('cases.pl')
  editor:keys(':Hornlens test<CR>')
  editor:expect(Editor.NOTES, '1 passed, 1 failed, 0 skipped, 1 error, 1 warning')
  editor:expect(Editor.DIAGNOSTICS, '2 WARN nil: The test succeeded with a choice point', '3 ERROR nil: Error in the')
  editor:expect(Editor.QUICKFIX, '<cases.pl:2 The test succeeded with a choice point', 'cases.pl:3 ', 'cases.pl:4 ')
  editor:expect(TEST_LOG, 'passed  a:open  The test succeeded with a choice point', 'error   a:cases')
end, {
  files = {
    ['cases.pl'] = [[
:- begin_tests(a).
test(open) :- member(_, [1, 2]).
test(cases, forall(csae(X))) :- X > 0.
test(broken) :- fail.
:- end_tests(a).
]],
  },
})

test('`test here` runs the test at the cursor, or else its unit', function(editor)
  open_awkward(editor)
  editor:keys('5G:Hornlens test here<CR>')
  editor:expect(Editor.NOTES, '0 passed, 1 failed, 0 skipped')
  editor:keys('7G:Hornlens test here<CR>')
  editor:expect(Editor.NOTES, '1 passed, 1 failed, 1 skipped')
end, UNITS)

test('closing the window of the tests stops them', function(editor)
  editor:open('loop.pl')
  editor:keys(':Hornlens test<CR>')
  local pid = editor:expect(TEST_LOG, '\npid '):match('pid (%d+)')
  editor:keys('<C-w>jq')
  editor:expect(('vim.uv.kill(%s, 0) == nil'):format(pid), 'true')
end, UNITS)

local PLACE = "vim.fn.expand('%:t') .. ':' .. vim.fn.line('.') .. ' ' .. vim.fn.getline('.')"

test('the tree is highlighted, folds, steps through the answers and links to the source', function(editor)
  editor:open('family.pl')
  editor:keys('3G:Hornlens tree<CR>')
  editor:expect(Editor.SCREEN, '?- grandparent(tom, Who).')
  editor:expect(Editor.TEXT, 'parent(bob, Who)', 'clashes')
  editor:keys('zM')
  editor:expect("vim.fn.foldclosedend(vim.fn.line('$')) == vim.fn.line('$')", 'true')
  editor:keys('2]a')
  editor:expect(PLACE .. " .. vim.fn.foldclosed('.')", 'Who = pat-1')
  editor:keys('[a')
  editor:expect(PLACE, 'Who = ann')
  local color = [[vim.cmd.redraw()
    local at = vim.fn.screenpos(0, vim.fn.line('.'), vim.fn.col('$') - 1)
    return vim.api.nvim__inspect_cell(1, at.row - 1, at.col - 1)[2].foreground]]
  editor:lua(color)
  equal(editor:lua(color), editor:lua("return vim.api.nvim_get_hl(0, { name = 'DiagnosticOk' }).fg"))
  editor:keys('[a')
  editor:expect(Editor.NOTES, 'no earlier answer')
  editor:keys('k<CR>')
  editor:expect(PLACE, 'facts.pl:2 ')
  equal(editor:lua("return vim.fn.bufwinnr('hornlens://tree')"), 2)
end, { files = FAMILY.files, init = 'vim.o.termguicolors = true vim.o.columns = 160' })

local PUZZLE = [[
:- use_module(library(clpfd)).
digits(X, Y) :- [X, Y] ins 1..9, X + Y #= 16, X #\= Y, label([X, Y]).
%?- digits(X, Y).
%?- read(Name).
%|: ann.
]]

test('a puzzle with constraints has its answers, and its tree shows the domains', function(editor)
  editor:open('puzzle.pl')
  editor:expect(Editor.SCREEN, 'X = 7, Y = 9 ; X = 9, Y = 7', 'Name = ann')
  editor:keys('3G:Hornlens tree<CR>')
  editor:expect(Editor.TEXT, '{X in 7..9, Y in 7..9}', '?- X #= 7', 'cannot hold')
end, { files = { ['puzzle.pl'] = PUZZLE }, init = 'vim.o.columns = 160' })

test('the tree follows edits, and says so when its query is gone', function(editor)
  local title = "vim.fn.getbufvar('hornlens://tree', 'hornlens_tree')"
  local text = "table.concat(vim.fn.getbufline('hornlens://tree', 1, '$'), '\\n')"
  editor:open('family.pl')
  editor:keys('3G:Hornlens tree<CR>')
  editor:expect(title, 'Who = ann ; Who = pat')
  editor:keys("<C-w>pOgrandparent(tom, '100%{1}').<Esc>")
  editor:expect(text, "Who = '100%{1}'")
  editor:expect(Editor.SCREEN, "Who = pat ; Who = '100%{1}'")
  editor:keys('4G0D')
  editor:expect(title, 'Out of date')
  editor:keys(':Hornlens tree [H|_] = ["a"]<CR>')
  editor:expect(text, 'H = "a"')
  equal(editor:lua("return vim.fn.winnr('$')"), 2)
  editor:keys('qGonew.<Esc>')
  editor:expect(Editor.TEXT .. " .. vim.fn.bufexists('hornlens://tree')", 'new.0')
end, { files = FAMILY.files, init = 'vim.o.columns = 200' })

test('a tree of 100,000 steps opens, folds, and leads to its answer and its source', function(editor)
  editor:open('count.pl')
  editor:keys('3G:Hornlens tree<CR>')
  editor:expect("vim.fn.line('$') > 200000", 'true')
  editor:keys('zM]a')
  editor:expect(PLACE .. " .. vim.fn.foldclosed('.')", 'true-1')
  assert(editor:lua("return vim.fn.line('.')") > 200000)
  editor:keys('k<CR>')
  editor:expect(PLACE, 'count.pl:1 ')
  editor:keys('3Gf3cw2')
  editor:expect(Editor.SCREEN, 'Out of date until you leave')
  editor:keys('<Esc>')
  editor:expect("vim.api.nvim_buf_line_count(vim.fn.bufnr('hornlens://tree')) < 50", 'true')
end, FAMILY)

local TYPES = {
  ['fact.pl'] = { 'parent(tom, bob).', 'prolog' },
  ['empty.pl'] = { '', 'prolog' },
  ['script.pl'] = { '#!/usr/bin/env swipl\nmain.', 'prolog' },
  ['trealla.pl'] = { '#!/usr/bin/env tpl\nmain.', 'prolog' },
  ['sicstus.pl'] = { '#!/usr/bin/sicstus -l\nmain.', 'prolog' },
  ['strict.pl'] = { 'use strict;\nprint 1;', 'perl' },
  ['shebang.pl'] = { '#!/usr/bin/perl\n%seen = ();', 'perl' },
  ['comment.pl'] = { '# Prints one.\nprint 1;', 'perl' },
  ['rule.pro'] = { 'a :- b.', 'prolog' },
  ['idl.pro'] = { '; IDL\npro main\nend', 'idlang' },
  ['tests.plt'] = { ':- begin_tests(a).', 'prolog' },
  ['chart.plt'] = { 'set term png\nplot sin(x)', '' },
  ['xsb.P'] = { 'a.', 'prolog' },
  ['a.yap'] = { '', 'prolog' },
  ['a.prolog'] = { '', 'prolog' },
}

test('file types', function(editor)
  for name, case in pairs(TYPES) do
    equal({ name, editor:lua('vim.cmd.edit(...) return vim.bo.filetype', name) }, { name, case[2] })
  end
  equal(editor:lua("vim.g.filetype_pl = 'perl' vim.cmd.edit('new.pl') return vim.bo.filetype"), 'perl')
end, {
  files = vim.tbl_map(function(case)
    return case[1]
  end, TYPES),
})

test('the parser installs, highlights and folds', function(editor)
  editor:open('main.pl')
  editor:keys(':Hornlens install-parser<CR>')
  editor:expect(Editor.NOTES, 'installed its parser')
  editor:keys('Go%! three<CR><C-u>three(1.5) :-<CR>two(_).<Esc>')
  editor:expect(Editor.TEXT, 'two(_).')
  local winner = [[vim.treesitter.get_parser():parse()
    local captures = vim.treesitter.get_captures_at_pos(0, ...)
    return vim.iter(captures):map(function(c) return c.capture:match('^%a.*') end):last()]]
  equal(editor:lua(winner, 1, 0), 'function')
  equal(editor:lua(winner, 1, 10), 'function.call')
  equal(editor:lua(winner, 1, 14), 'constructor')
  equal(editor:lua(winner, 6, 0), 'comment.documentation')
  equal(editor:lua(winner, 7, 6), 'number.float')
  editor:keys(':setlocal foldmethod=expr foldexpr=v:lua.vim.treesitter.foldexpr()<CR>')
  editor:expect("vim.fn.foldclosed(9) .. '-' .. vim.fn.foldclosedend(9)", '8-9')
  for _, name in ipairs({ 'locals', 'indents', 'textobjects', 'tags' }) do
    assert(editor:lua("return #vim.treesitter.query.get('hornlens', ...).captures > 0", name), name)
  end
  editor:keys(':checkhealth hornlens<CR>')
  local report = editor:expect(Editor.TEXT, 'OK hornlens ', 'OK Running for', 'OK The parser and its queries')
  assert(not report:find('ERROR') and not report:find('WARNING'), report)
end)

test('a missing server or compiler gets a message that says what to do', function(editor)
  editor:keys(':Hornlens unify<CR>')
  editor:expect(Editor.NOTES, ':checkhealth hornlens')
  editor:keys(':Hornlens install-parser<CR>')
  editor:expect(Editor.NOTES, 'no C compiler "no-such-cc"')
  editor:keys(':checkhealth hornlens<CR>')
  editor:expect(Editor.TEXT, 'ERROR There is no program `no-such-server`', 'cargo install')
end, { init = "vim.lsp.config('hornlens', { cmd = { 'no-such-server' } }) vim.env.CC = 'no-such-cc'" })

test('the help file has a tag for every command', function(editor)
  local tags = editor:lua([[local folder = vim.fn.tempname()
    vim.fn.mkdir(folder)
    vim.uv.fs_copyfile(vim.api.nvim_get_runtime_file('doc/hornlens.txt', false)[1], folder .. '/hornlens.txt')
    vim.cmd.helptags(folder)
    return table.concat(vim.fn.readfile(folder .. '/tags'), '\n')]])
  local actions = editor:lua("return vim.fn.getcompletion('Hornlens ', 'cmdline')")
  assert(#actions > 0)
  for _, action in ipairs(actions) do
    assert(tags:find(':Hornlens-' .. action .. '\t', 1, true), action)
  end
end)

assert(loadfile(vim.fn.fnamemodify(arg[0], ':p:h') .. '/rewriting.lua'))(Editor, test, equal)

os.exit(failed == 0 and 0 or 1)
