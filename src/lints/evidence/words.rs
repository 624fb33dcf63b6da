//! The atoms and functors that mean something to the standard predicates. They are never slips themselves.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::term::Atom;

const WORDS: &str = "
    true false fail none default infinite silent error warning informational banner debug help information query
    end_of_file begin_of_file user_input user_output user_error current_input current_output user system library
    atom atomic integer float number string codes chars code char callable compound boolean list nonvar ground
    positive_integer negative_integer nonneg between oneof list_or_partial_list stream text term dict pair acyclic
    instantiation_error uninstantiation_error type_error domain_error existence_error permission_error context
    representation_error evaluation_error resource_error syntax_error system_error predicate_indicator procedure
    zero_divisor undefined source_sink time_limit_exceeded
    read write append update execute exist binary octet utf8 ascii iso_latin_1 encoding alias type eof_action
    reposition buffer newline close_on_abort create lock position file_name line_count timeout force input output
    quoted ignore_ops numbervars max_depth portray portray_goal spacing next_argument priority cycles fullstop
    partial attributes variable_names variables singletons term_position subterm_positions syntax_errors module
    comments double_quotes back_quotes var_prefix operators string_position list_position brace_term_position
    parentheses_term_position dict_position key_value_position
    extensions access file_type file_errors relative_to solutions expand directory prolog source executable first
    dynamic static multifile discontiguous defined visible built_in foreign imported_from exported transparent
    meta_predicate number_of_clauses number_of_rules thread_local volatile tabled autoload implementation_module
    exports class file line_position size count erased fact predicate load_context modified
    alpha alnum digit xdigit space white upper lower punct graph print csym csymf cntrl end_of_line to_lower to_upper
    prolog_var_start prolog_atom_start prolog_identifier_continue prolog_symbol
    occurs_check unknown bounded max_integer min_integer max_tagged_integer dialect version version_data argv
    generate_debug_info optimise verbose verbose_load windows unix apple threads executable home xref
    cputime runtime walltime inferences process_cputime epoch stack_limit
    detached at_exit status running exception exited exit cleanup setup condition nondet throws blocked forall
    after_load main now restore_state prepare_state changed not_loaded imports except must_be_module
    format ansi bold flush at_same_line message
    scheme authority path search fragment host port method request_uri content_type content_length
    literal lang
";

pub(in crate::lints) static KNOWN: LazyLock<FxHashSet<Atom>> =
    LazyLock::new(|| WORDS.split_whitespace().map(Atom::new).collect());
