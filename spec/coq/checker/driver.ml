(* Reads each file, hands its bytes to the extracted checker, and prints the verdict. *)

module V = Verified

let usage = "usage: crwlf-verified [--max-work N] [--max-seconds N] [--max-memory MIB] FILE..."
let rec positive n = if n = 1 then V.XH else if n land 1 = 0 then V.XO (positive (n / 2)) else V.XI (positive (n / 2))
let print_line text = List.iter print_char text; print_char '\n'

let read path =
  let channel = open_in_bin path in
  let rec rest bytes = match input_char channel with b -> rest (b :: bytes) | exception End_of_file -> List.rev bytes in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> rest [])

exception Beyond of string

(* A unit of work can take time in proportion to the width of a rule, so time and memory are watched as well. *)
let watched seconds mebibytes f =
  let start = Sys.time () in
  let look _ =
    if Sys.time () -. start > float seconds then raise (Beyond "more time than --max-seconds allows");
    if (Gc.quick_stat ()).Gc.heap_words / (8_388_608 / Sys.word_size) > mebibytes then
      raise (Beyond "more memory than --max-memory allows")
  in
  let every interval = ignore (Unix.setitimer Unix.ITIMER_VIRTUAL { Unix.it_interval = interval; it_value = interval }) in
  Sys.set_signal Sys.sigvtalrm (Sys.Signal_handle look);
  every 0.1;
  let stop () = Sys.set_signal Sys.sigvtalrm Sys.Signal_ignore; every 0. in
  match f () with result -> stop (); result | exception e -> stop (); raise e

let letters text = List.of_seq (String.to_seq text)

(* Returns the exit status. The path is quoted, so that it cannot pass for a line of the report. *)
let check work seconds mebibytes path =
  let say word why status = Printf.printf "%s %S: " word path; print_line why; status in
  match watched seconds mebibytes (fun () -> V.judge (V.Npos (positive work)) (read path)) with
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
  Gc.set { (Gc.get ()) with Gc.minor_heap_size = 8_000_000; space_overhead = 200 };
  let work = ref 100_000_000 and seconds = ref 120 and mebibytes = ref 4096 and paths = ref [] in
  Arg.parse
    [ ("--max-work", Arg.Set_int work, "N  units of work for each file");
      ("--max-seconds", Arg.Set_int seconds, "N  seconds of CPU for each file");
      ("--max-memory", Arg.Set_int mebibytes, "MIB  size of the heap") ]
    (fun p -> paths := p :: !paths) usage;
  if !paths = [] || min !work (min !seconds !mebibytes) < 1 then (prerr_endline usage; exit 2);
  exit (List.fold_left (fun worst path -> max worst (check !work !seconds !mebibytes path)) 0 (List.rev !paths))
