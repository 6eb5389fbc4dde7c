(** Which byte strings are text, and which are names. *)

From Coq Require Import Strings.Byte.
From Crwlf.checker Require Export Lists.
Local Open Scope N_scope.

Definition forbidden_ranges : list (N * N) := [
  (0x0000, 0x001F); (0x0060, 0x0060); (0x007F, 0x00A0); (0x00AD, 0x00AD); (0x034F, 0x034F);
  (0x061C, 0x061C); (0x115F, 0x1160); (0x1680, 0x1680); (0x17B4, 0x17B5); (0x180B, 0x180F);
  (0x2000, 0x200F); (0x2028, 0x202F); (0x205F, 0x206F); (0x2800, 0x2800); (0x3000, 0x3000);
  (0x3164, 0x3164); (0xD800, 0xF8FF); (0xFE00, 0xFE0F); (0xFEFF, 0xFEFF); (0xFFA0, 0xFFA0);
  (0xFFF0, 0xFFFF); (0x1BCA0, 0x1BCA3); (0x1D173, 0x1D17A); (0xE0000, 0x10FFFF)].

Definition between low high n := (low <=? n) && (n <=? high).

Definition surrogates : list (N * N) := [(0xD800, 0xDFFF)].

Section Text.
Context (forbidden : list (N * N)).

Definition allowed (code_point : N) :=
  (code_point <=? 0x10FFFF) && negb (existsb (fun r => between (fst r) (snd r) code_point) forbidden).

(** Reads UTF-8. The code point in hand has the bits [high] so far, lacks [missing] bytes,
    and is overlong if it ends up below [least]. *)
Fixpoint allowed_text (missing : nat) (high least : N) (text : list byte) : bool :=
  match text, missing with
  | [], O => true
  | [], _ => false
  | b :: text, O =>
      let n := Byte.to_N b in
      if n <? 0x80 then allowed n && allowed_text 0 0 0 text
      else if between 0xC0 0xDF n then allowed_text 1 (n - 0xC0) 0x80 text
      else if between 0xE0 0xEF n then allowed_text 2 (n - 0xE0) 0x800 text
      else between 0xF0 0xF7 n && allowed_text 3 (n - 0xF0) 0x10000 text
  | b :: text, S missing =>
      let n := Byte.to_N b in
      let bits := 64 * high + (n - 0x80) in
      between 0x80 0xBF n &&
      match missing with O => (least <=? bits) && allowed bits | _ => true end &&
      allowed_text missing bits least text
  end.
End Text.

Definition is_text := allowed_text surrogates 0 0 0.

Definition is_name (text : list byte) := between 1 1024 (size text) && allowed_text forbidden_ranges 0 0 0 text.
