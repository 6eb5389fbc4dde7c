-- The interpreter's own Prelude: what the generator and the front end use, and no more.
-- `interpreter.rs` defines the external operations.
module Prelude where

infixr 9 .
infixl 7 *
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <=, >, ===, =:=
infixr 3 &&
infixr 2 ||
infixr 0 ?, $!, $!!, &, &>

external data Char
external data Float
external data Int
data Bool = False | True
data Maybe a = Nothing | Just a

class Data a where
  (===) :: a -> a -> Bool
  aValue :: a

instance Data Int where { (===) = sameInt; aValue = failed }
instance Data a => Data [a] where { _ === _ = failed; aValue = failed }
instance (Data a, Data b) => Data (a, b) where { _ === _ = failed; aValue = failed }

class Eq a where
  (==), (/=) :: a -> a -> Bool
  p /= q = not (p == q)

instance Eq Int where (==) = sameInt
instance Eq Bool where p == q = if p then q else not q
instance (Eq a, Eq b) => Eq (a, b) where (p, q) == (r, s) = p == r && q == s
instance Eq a => Eq (Maybe a) where
  p == q = case p of
    Nothing -> maybe True (const False) q
    Just r  -> maybe False (r ==) q
instance Eq a => Eq [a] where
  ps == qs = case ps of
    []     -> null qs
    p : rs -> case qs of { [] -> False; q : ss -> p == q && rs == ss }

class Num a where { fromInt :: Int -> a; negate :: a -> a }
instance Num Int where { fromInt n = n; negate n = 0 - n }

(+), (-), (*) :: Int -> Int -> Int
(+) external
(-) external
(*) external

(<=), (>), sameInt :: Int -> Int -> Bool
(<=) external
p > q = not (p <= q)
sameInt external

failed :: a
failed external

error :: [Char] -> a
error external

(?) :: a -> a -> a
p ? _ = p
_ ? q = q

apply, ($!), ($!!) :: (a -> b) -> a -> b
apply external
f $! p = seq p (f p)
f $!! p = seq (normalise p) (f p)

seq :: a -> b -> b
seq external

normalise :: a -> Bool
normalise external

(=:=) :: a -> a -> Bool
(=:=) external

cond, (&>) :: Bool -> a -> a
cond True p = p
(&>) = cond

(&), (&&), (||) :: Bool -> Bool -> Bool
p & q = cond p (cond q True)
p && q = if p then q else False
p || q = if p then True else q

not :: Bool -> Bool
not p = if p then False else True

id p = p
const p _ = p
flip f p q = f q p
f . g = \p -> f (g p)
fst (p, _) = p
snd (_, q) = q
head (p : _) = p
tail (_ : ps) = ps
null ps = foldr (\_ _ -> False) True ps
maybe none some m = case m of { Nothing -> none; Just p -> some p }
foldr step end ps = case ps of { [] -> end; p : rest -> step p (foldr step end rest) }
map f ps = foldr (\p rest -> f p : rest) [] ps
filter keeps ps = foldr (\p rest -> if keeps p then p : rest else rest) [] ps
any holds ps = foldr (\p rest -> holds p || rest) False ps
ps ++ qs = foldr (:) qs ps
anyOf (p : ps) = p ? anyOf ps

length :: [a] -> Int
length ps = foldr (\_ n -> n + 1) 0 ps

take :: Int -> [a] -> [a]
take n ps = if n <= 0 then [] else case ps of { [] -> []; p : rest -> p : take (n - 1) rest }
