(* Reads each file, hands its bytes to the extracted checker, and prints the verdict. *)

module V = Verified

let usage = "usage: crwlf-verified [--max-work N] [--max-seconds N] [--max-memory MIB] FILE..."
let rec positive n = if n = 1 then V.XH else if n land 1 = 0 then V.XO (positive (n / 2)) else V.XI (positive (n / 2))
let print_line text = List.iter print_char text; print_char '\n'

let read path =
  let channel = open_in_bin path and buffer = Buffer.create 4096 in
  let rec fill () = match Buffer.add_channel buffer channel 4096 with () -> fill () | exception End_of_file -> () in
  Fun.protect ~finally:(fun () -> close_in channel) fill;
  let rec before n bytes = if n = 0 then bytes else before (n - 1) (Buffer.nth buffer (n - 1) :: bytes) in
  before (Buffer.length buffer) []

exception Beyond of string

let nursery = 262_144

(* Each minor collection scans the whole stack, so they must get rarer as it gets deeper. *)
let fit_nursery stack =
  let settings = Gc.get () in
  if settings.Gc.minor_heap_size < stack then Gc.set { settings with Gc.minor_heap_size = 2 * stack }

(* A unit of work can take time in proportion to the width of a rule, so time and memory are watched as well. *)
let watched seconds mebibytes f =
  let start = Sys.time () in
  let look _ =
    let { Gc.heap_words; stack_size; _ } = Gc.quick_stat () in
    if Sys.time () -. start > float seconds then raise (Beyond "more time than --max-seconds allows");
    if (heap_words + stack_size + (Gc.get ()).Gc.minor_heap_size) / (8_388_608 / Sys.word_size) > mebibytes then
      raise (Beyond "more memory than --max-memory allows");
    fit_nursery stack_size
  in
  let every interval = ignore (Unix.setitimer Unix.ITIMER_VIRTUAL { Unix.it_interval = interval; it_value = interval }) in
  Sys.set_signal Sys.sigvtalrm (Sys.Signal_handle look);
  every 0.02;
  let stop () = Sys.set_signal Sys.sigvtalrm Sys.Signal_ignore; every 0. in
  match f () with result -> stop (); result | exception e -> stop (); raise e

(* Unless the user says how much work to allow, a longer file gets more. *)
let judge work bytes =
  let work = Option.value work ~default:(100_000_000 + (4096 * List.length bytes)) in
  V.judge (V.Npos (positive work)) bytes

let letters text = List.of_seq (String.to_seq text)

(* Returns the exit status. The path is quoted, so that it cannot pass for a line of the report. *)
let check work seconds mebibytes path =
  let say word why status = Printf.printf "%s %S: " word path; print_line why; status in
  match watched seconds mebibytes (fun () -> judge work (read path)) with
  | V.Valid lines -> Printf.printf "valid %S\n" path; List.iter print_line lines; 0
  | V.Rejected why -> say "invalid" why 1
  | V.Limit why -> say "limit" why 3
  | V.Broken why -> say "fault" why 4
  | exception (Stack_overflow | Out_of_memory) -> say "limit" (letters "out of stack or memory") 3
  | exception Beyond why -> Gc.compact (); say "limit" (letters why) 3
  | exception Sys_error why -> say "unreadable" (letters (String.escaped why)) 2

let () =
  (* Extracted code recurses on deep terms, so start again with all the stack that the system allows. *)
  if Sys.getenv_opt "CRWLF_VERIFIED_STACK" = None then begin
    let script = "ulimit -s \"$(ulimit -H -s)\"; CRWLF_VERIFIED_STACK=1 exec \"$0\" \"$@\"" in
    Sys.argv.(0) <- Sys.executable_name;
    Unix.execv "/bin/sh" (Array.append [| "sh"; "-c"; script |] Sys.argv)
  end;
  Gc.set { (Gc.get ()) with Gc.minor_heap_size = nursery; space_overhead = 400; allocation_policy = 0; max_overhead = 1_000_000 };
  let work = ref None and seconds = ref 120 and mebibytes = ref 4096 and paths = ref [] in
  Arg.parse
    [ ("--max-work", Arg.Int (fun n -> work := Some n), "N  units of work for each file");
      ("--max-seconds", Arg.Set_int seconds, "N  seconds of CPU for each file");
      ("--max-memory", Arg.Set_int mebibytes, "MIB  size of the heap") ]
    (fun p -> paths := p :: !paths) usage;
  if !paths = [] || min (Option.value !work ~default:1) (min !seconds !mebibytes) < 1 then (prerr_endline usage; exit 2);
  exit (List.fold_left (fun worst path -> max worst (check !work !seconds !mebibytes path)) 0 (List.rev !paths))
