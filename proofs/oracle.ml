(* Answers questions with the extracted algorithms, one a line, until the input ends.

     question      unify SUBSTITUTION TERM TERM  |  generalize LIST(number) LIST(TERM)
     answer        0  |  1 SUBSTITUTION          |  TERM LIST(SUBSTITUTION)
     TERM          0 number  |  1 number LIST(TERM)
     SUBSTITUTION  LIST(number TERM)
     LIST(X)       a count, then so many X *)

open Model

let rec nat_of_int (n : int) : nat = if n = 0 then O else S (nat_of_int (n - 1))
let rec int_of_nat : nat -> int = function O -> 0 | S n -> 1 + int_of_nat n

let read_number () : int = Scanf.scanf " %u" Fun.id
let read_nat () : nat = nat_of_int (read_number ())
let read_list (item : unit -> 'a) : 'a list = List.init (read_number ()) (fun _ -> item ())

let rec read_term () : term =
  let tag = read_number () in
  let name = read_nat () in
  if tag = 0 then Var name else App (name, read_list read_term)

let read_binding () : var * term =
  let var = read_nat () in
  (var, read_term ())

let write_number : int -> unit = Printf.printf "%d "

let write_list (item : 'a -> unit) (items : 'a list) : unit =
  write_number (List.length items);
  List.iter item items

let rec write_term : term -> unit = function
  | Var x -> List.iter write_number [ 0; int_of_nat x ]
  | App (name, args) ->
    List.iter write_number [ 1; int_of_nat name ];
    write_list write_term args

let write_substitution : subst -> unit =
  write_list (fun (var, value) -> write_number (int_of_nat var); write_term value)

let answer_unify () : unit =
  let given = read_list read_binding in
  let left = read_term () in
  let right = read_term () in
  write_list write_substitution (Option.to_list (unify given left right))

let answer_generalize () : unit =
  let taken = read_list read_nat in
  let general, back = generalize taken (read_list read_term) in
  write_term general;
  write_list write_substitution back

let rec serve () : unit =
  match Scanf.scanf " %s" Fun.id with
  | "" -> ()
  | "unify" -> answer_unify (); print_char '\n'; serve ()
  | "generalize" -> answer_generalize (); print_char '\n'; serve ()
  | other -> prerr_endline ("There is no such question: " ^ other); exit 2

let () = serve ()
