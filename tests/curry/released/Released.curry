-- The certificates beside this file were written by version 1 of the translation. They never change.
import Control.SetFunctions

data Nat = Z | S Nat

add :: Nat -> Nat -> Nat
add Z     y = y
add (S x) y = S (add x y)

halve :: Nat -> Nat
halve n | add x x =:= n = x where x free

nat :: Nat
nat = Z ? S nat

ring :: Int -> Int
ring n = n ? ring (mod (n + 2) 6)

none :: (Int -> Bool) -> [Int] -> Bool
none ok xs = isEmpty (set2 pick ok xs)

pick :: (Int -> Bool) -> [Int] -> Int
pick ok xs | ok x = x where x = anyOf xs
