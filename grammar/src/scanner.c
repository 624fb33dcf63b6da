// The tokens that need more lookahead than a regular expression has. The scanner keeps no state.

#include "tree_sitter/parser.h"

enum Token {
    END,
    MISSING_END,
    UNCLOSED,
    BLOCK_START,
    BLOCK_END,
    BLOCK_COMMENT,
    QUOTED_ATOM,
    STRING,
    BACK_QUOTED,
    UNCLOSED_QUOTE,
    QUASI_QUOTATION,
    STRAY,
    ERROR_SENTINEL,
};

enum {
    // The mean number of clauses in a hidden block, and how much text decides where one ends.
    BLOCK_SIZE = 32,
    BLOCK_SAMPLE = 32,
    // These bound the lookahead, so that no text takes quadratic time.
    DEEPEST_COMMENT = 8,
    LONGEST_QUASI_SYNTAX = 1000,
    MOST_LINES_WITH_ESCAPED_QUOTES = 64,
    CTRL_Z = 0x1A,
};

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool at_eof(TSLexer *lexer) { return lexer->lookahead == 0 && lexer->eof(lexer); }

static bool take(TSLexer *lexer, int32_t c) {
    if (lexer->lookahead != c) return false;
    advance(lexer);
    return true;
}

static bool emit(TSLexer *lexer, enum Token token) {
    lexer->result_symbol = (TSSymbol)token;
    return true;
}

static bool is_newline(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_layout(int32_t c) {
    if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
    return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
           c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

static bool is_digit(int32_t c, bool hex) {
    if (!hex) return c >= '0' && c <= '7';
    return (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'f');
}

// Whether a dot just before the lookahead closes a clause.
static bool follows_end(TSLexer *lexer) {
    int32_t c = lexer->lookahead;
    return is_layout(c) || c == '%' || c == CTRL_Z || at_eof(lexer);
}

// Skips what follows a backslash. A numeric escape may end in a second backslash.
static void skip_escape(TSLexer *lexer) {
    bool hex = take(lexer, 'x');
    if (hex || is_digit(lexer->lookahead, false)) {
        while (is_digit(lexer->lookahead, hex)) advance(lexer);
        take(lexer, '\\');
    } else if (take(lexer, 'c')) {
        while (is_layout(lexer->lookahead)) advance(lexer);
    } else if (take(lexer, '\r')) {
        take(lexer, '\n');
    } else if (!at_eof(lexer)) {
        advance(lexer);
    }
}

// SWI-Prolog lets quoted text span lines, so a forgotten quote pairs up with the next one in the
// file. A text counts as unclosed if it holds what looks like the end of a clause or goal and its
// last quote does not look like a closing one. It then ends with its first line, before a final dot.
static bool scan_quoted(TSLexer *lexer, enum Token token) {
    int32_t quote = lexer->lookahead, last = 0, before_last = 0;
    bool first_line = true, holds_code = false, has_escaped_quote = false;
    int lines_with_escaped_quotes = 0;
    advance(lexer);
    while (!at_eof(lexer) && lines_with_escaped_quotes < MOST_LINES_WITH_ESCAPED_QUOTES) {
        int32_t c = lexer->lookahead;
        if (is_newline(c)) {
            if (first_line && last != '.') lexer->mark_end(lexer);
            holds_code |= last == '.' || (last == ',' && before_last == ')');
            lines_with_escaped_quotes += has_escaped_quote;
            first_line = has_escaped_quote = false;
        } else if (c == '.' && first_line) {
            lexer->mark_end(lexer);
        }
        advance(lexer);
        if (c == '\\') {
            has_escaped_quote |= lexer->lookahead == quote;
            skip_escape(lexer);
        }
        if (c == quote && !take(lexer, quote)) {
            if (!holds_code) {
                lexer->mark_end(lexer);
                return emit(lexer, token);
            }
            // A mark cannot be moved back, so one character has to decide.
            c = lexer->lookahead;
            bool starts_text = c == '~' || c == '_' || c == '$' || c == '<' || c == '\\' || c >= 0x80 ||
                               (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
            bool follows_code = last == '(' || last == '[' || (last == ',' && is_layout(c));
            if (starts_text || (follows_code && c != ',' && c != ')' && c != ']')) break;
            lexer->mark_end(lexer);
            return emit(lexer, token);
        }
        if (!is_layout(c)) {
            before_last = last;
            last = c;
        }
    }
    if (first_line && last != '.') lexer->mark_end(lexer);
    return emit(lexer, UNCLOSED_QUOTE);
}

// SWI-Prolog nests comments and ISO does not. They nest here where that balances.
static bool scan_comment(TSLexer *lexer) {
    int depth = 1;
    bool closed_once = false;
    while (!at_eof(lexer) && !(closed_once && depth > DEEPEST_COMMENT)) {
        int32_t c = lexer->lookahead;
        advance(lexer);
        if (c == '/' && lexer->lookahead == '*') {
            depth++;
        } else if (c == '*' && take(lexer, '/')) {
            if (--depth == 0 || !closed_once) lexer->mark_end(lexer);
            closed_once = true;
            if (depth == 0) break;
            // The slash of `*/*` also opens a comment.
            if (lexer->lookahead == '*') depth++;
        }
    }
    if (!closed_once) lexer->mark_end(lexer);
    return emit(lexer, BLOCK_COMMENT);
}

// The rest of `{|Syntax||Text|}`.
static bool scan_quasi_quotation(TSLexer *lexer) {
    for (int n = 0; !(take(lexer, '|') && take(lexer, '|')); n++) {
        if (n == LONGEST_QUASI_SYNTAX || at_eof(lexer)) return false;
        advance(lexer);
    }
    while (!at_eof(lexer)) {
        if (!take(lexer, '|')) advance(lexer);
        else if (take(lexer, '}')) break;
    }
    lexer->mark_end(lexer);
    return emit(lexer, QUASI_QUOTATION);
}

// A block ends where the text ahead hashes to zero, so an edit moves no boundary far from it.
static bool scan_block_end(TSLexer *lexer) {
    uint32_t hash = 2166136261u;
    for (int n = 0; n < BLOCK_SAMPLE && !at_eof(lexer); n++) {
        hash = (hash ^ (uint32_t)lexer->lookahead) * 16777619u;
        advance(lexer);
    }
    return (hash >> 16) % BLOCK_SIZE == 0 && emit(lexer, BLOCK_END);
}

bool tree_sitter_prolog_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    (void)payload;
    if (valid[ERROR_SENTINEL]) return false;
    // The tokens of no width stand right after the token before them.
    lexer->mark_end(lexer);
    while (is_layout(lexer->lookahead)) lexer->advance(lexer, true);
    if (valid[BLOCK_START]) {
        // A comment is no reason to start a block, which must hold a clause.
        if (lexer->lookahead == '%' || at_eof(lexer)) return false;
        return take(lexer, '/') && take(lexer, '*') ? scan_comment(lexer) : emit(lexer, BLOCK_START);
    }
    switch (lexer->lookahead) {
    case '\'':
        return scan_quoted(lexer, QUOTED_ATOM);
    case '"':
        return scan_quoted(lexer, STRING);
    case '`':
        return scan_quoted(lexer, BACK_QUOTED);
    case '/':
        advance(lexer);
        return take(lexer, '*') && scan_comment(lexer);
    case '{':
        advance(lexer);
        return take(lexer, '|') && scan_quasi_quotation(lexer);
    case '%':
        return false;
    case '.':
        advance(lexer);
        if (!follows_end(lexer)) return false;
        if (valid[UNCLOSED]) return emit(lexer, UNCLOSED);
        lexer->mark_end(lexer);
        return valid[END] && emit(lexer, END);
    case 0:
        if (at_eof(lexer)) {
            if (valid[UNCLOSED]) return emit(lexer, UNCLOSED);
            if (valid[MISSING_END]) return emit(lexer, MISSING_END);
            return valid[BLOCK_END] && emit(lexer, BLOCK_END);
        }
        // No regular expression of the grammar can match a zero byte.
        advance(lexer);
        lexer->mark_end(lexer);
        return emit(lexer, STRAY);
    default:
        // Only the first block may start with `#!`.
        return valid[BLOCK_END] && lexer->lookahead != '#' && scan_block_end(lexer);
    }
}

void *tree_sitter_prolog_external_scanner_create(void) { return NULL; }

void tree_sitter_prolog_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_prolog_external_scanner_serialize(void *payload, char *buffer) {
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_prolog_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
    (void)payload;
    (void)buffer;
    (void)length;
}
