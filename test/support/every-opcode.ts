import { build } from "../../index.js";

const LISP = `(LETREC (CONS (WALK 6 (FROM 1) NIL) (LET (CONS (ATOM R) (FORCE (FORCE R))) (R DELAY (DELAY 'A))))
  (FROM LAMBDA (N) (CONS N (DELAY (FROM (ADD N 1)))))
  (WALK LAMBDA (N S SEEN)
    (IF (EQ N 0) SEEN
        (WALK (SUB N 1) (FORCE (CDR S))
              (CONS (IF (LEQ N 3) (DIV (MUL (CAR S) -7) 2) (REM 17 (CAR S))) SEEN)))))`;

const LAMBDA = `let rec upto n = if n < 1 then [] else (n, inl ()) :: upto (n - 1) in
  let side s = case s of inl u -> 1 | inr b -> if not b then 2 else 3 in
  let rec sum n l = if null l then n else sum (n + side (snd (head l)) + fst (head l) * 7 / 2 % 5) (tail l) in
  (sum 0 (upto 4) + (case inr true of inl a -> a | inr b -> side (inr b)),
    [upto 3 == upto 3, upto 3 == upto 2, 1 <= 2, 1 > 2, 1 >= 2, if 2 < 1 then true else false])`;

const TYPED = ".typed ldf (ldc 1, ldf (ld 0, rtn, ldc 2, flp, sub), ld 0, rap, ldc 1, add), ldc 9, ap";

/** Between them they run every opcode. */
export const everyOpcode = [
  { name: "plain LispKit", image: build(LISP, { language: "lisp" }) },
  { name: "optimised LispKit", image: build(LISP, { language: "lisp", optimize: true }) },
  { name: "lambda", image: build(LAMBDA, { language: "lam" }) },
  { name: "typed", image: build(TYPED) },
].map((entry) => ({ ...entry, tightHeap: entry.image.words.length + 90 }));

/** Returns through old frames, and cuts their stacks, while a marker is still busy with the long list. */
export const hidesPointers = build(
  `(LETREC (LET (LETREC (AGAIN 12)
      (AGAIN LAMBDA (N) (IF (= N 0) (CAR KEPT) (+ (DOWN 15) (AGAIN (- N 1)))))
      (SUM LAMBDA (A B) (+ A B))
      (DOWN LAMBDA (N) (IF (= N 0) 0 (+ (* N 3) (SUM (DOWN (- N 1)) N)))))
    (KEPT UPTO 120 NIL))
    (UPTO LAMBDA (M L) (IF (= M 0) L (UPTO (- M 1) (CONS M L)))))`,
  { language: "lisp", optimize: true },
);

const MULTIPLES =
  "ldf (ld 0, ldc 0, eq?, if (nil) (ld 0, ldc 3, mul, ldr 0, ld 0, ldc 1, flp, sub, ap, flp, cons), rtn)";

/** Swaps the cars of old cells of the stack, while a marker is still busy with the long list in E. */
export const swapsPointers = build(
  `.typed ${MULTIPLES}, ldc 70, ap, lett, ${MULTIPLES}, lett, nil, ${"ld 0, ldc 15, ap, cons, ".repeat(12)} head`,
);

/** Changes old cells many times over, and allocates nothing in between. */
export const floodsBarrier = build(
  `.typed ldc 1, ldc 2, ${"ldc 1, add, ".repeat(40)} ${"flp, ".repeat(120)} sub`,
);

/** Forces a recipe that waits behind a long list for the marker, to a number whose bits look like addresses. */
export const forcesNumbers = build(
  `(LETREC (AGAIN 30)
    (AGAIN LAMBDA (N) (IF (= N 0) 0 (+ (USE (CONS (UPTO 60 NIL) (DELAY (- 0 N)))) (AGAIN (- N 1)))))
    (USE LAMBDA (P) (+ (CAR (UPTO 9 NIL)) (FORCE (CDR P))))
    (UPTO LAMBDA (M L) (IF (= M 0) L (UPTO (- M 1) (CONS M L)))))`,
  { language: "lisp", optimize: true },
);
