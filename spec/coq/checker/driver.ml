(* Reads each file, hands its bytes to the extracted checker, and prints the verdict. *)

module V = Verified

let usage = "usage: crwlf-verified [--max-work N] FILE..."
let rec positive n = if n = 1 then V.XH else if n land 1 = 0 then V.XO (positive (n / 2)) else V.XI (positive (n / 2))
let print_line text = List.iter print_char text; print_char '\n'

let read path =
  let channel = open_in_bin path in
  let rec rest bytes = match input_char channel with b -> rest (b :: bytes) | exception End_of_file -> List.rev bytes in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> rest [])

(* Returns the exit status. The path is quoted, so that it cannot pass for a line of the report. *)
let check work path =
  let say word why status = Printf.printf "%s %S: " word path; print_line why; status in
  match V.judge (V.Npos (positive work)) (read path) with
  | V.Valid lines -> Printf.printf "valid %S\n" path; List.iter print_line lines; 0
  | V.Rejected why -> say "invalid" why 1
  | V.Limit why -> say "limit" why 3
  | V.Broken why -> say "fault" why 4
  | exception (Stack_overflow | Out_of_memory) -> say "limit" (List.of_seq (String.to_seq "out of stack or memory")) 3
  | exception Sys_error why -> say "unreadable" (List.of_seq (String.to_seq (String.escaped why))) 2

let () =
  (* Extracted code recurses on deep terms, so start again with all the stack that the system allows. *)
  if Sys.getenv_opt "CRWLF_VERIFIED_STACK" = None then begin
    let script = "ulimit -s \"$(ulimit -H -s)\"; CRWLF_VERIFIED_STACK=1 exec \"$0\" \"$@\"" in
    Sys.argv.(0) <- Sys.executable_name;
    Unix.execv "/bin/sh" (Array.append [| "sh"; "-c"; script |] Sys.argv)
  end;
  Gc.set { (Gc.get ()) with Gc.minor_heap_size = 8_000_000; space_overhead = 200 };
  let work = ref 100_000_000 and paths = ref [] in
  Arg.parse [ ("--max-work", Arg.Set_int work, "N  units of work for each file") ] (fun p -> paths := p :: !paths) usage;
  if !paths = [] || !work < 1 then (prerr_endline usage; exit 2);
  exit (List.fold_left (fun worst path -> max worst (check !work path)) 0 (List.rev !paths))
