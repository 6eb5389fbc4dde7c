-- What a translation can get wrong without the checker noticing.
module Language (Nat (..)) where

import Control.Search.SetFunctions
import Data.List

data Nat = Z | S Nat deriving (Eq, Show, Read)
data Tree a = Tip a | Tree a :^: Tree a
data Nested a = Flat a | Nest (Nested (a, a))
data Point = Point { across, up :: Int } deriving (Eq, Ord, Show, Read)
newtype Age = Age Int deriving (Eq, Show)
newtype Parser a = Parser (String -> [(a, String)])

coin :: Int
coin = 0 ? 1

both :: Bool -> Bool -> Bool
both True True = True

guarded :: Int
guarded | True ? error "hidden" = 1

run :: Parser a -> String -> [(a, String)]
run (Parser p) = p

-- The free variable is in a local function, which gets no dictionary.
copies :: Data a => [a] -> [a]
copies xs = map copy xs
  where copy x | [y] ++ ys =:= [x] = y where y, ys free

-- Polymorphic recursion needs dictionaries without end.
depth :: Show a => Nested a -> String
depth (Flat x) = show x
depth (Nest n) = 'n' : depth n

-- The largest leaf is bound only after each leaf has been unified with it.
spread :: Tree Int -> Tree Int
spread t | (result, top) =:= walk t top = result
  where result, top free
        walk (Tip n)   m = (Tip m, n)
        walk (l :^: r) m | (l', a) =:= walk l m & (r', b) =:= walk r m = (l' :^: r', max a b) where l', r', a, b free

-- A relation whose last parameter gets a table with an unbound entry.
entry :: Char -> [(Char, Int)] -> Int -> [(Char, Int)] -> Bool
entry c [] n table = table =:= [(c, n)]
entry c ((d, m) : rest) n table = if c == d then n =:= m & table =:= (d, m) : rest
                                            else entry c rest n more & table =:= (d, m) : more
  where more free

forward :: Int
forward | entry 'x' [('a', 1)] early first & entry 'x' first 42 _ = early where early, first free

late :: Int
late | z =:= x * y & x =:= 6 & y =:= 7 = z where x, y, z free

evens :: [Int]
evens = let es = 0 : map (+ 1) os
            os = map (+ 1) es
        in take 4 es

eachTime :: (() -> Int) -> [Int]
eachTime f = let xs = map f (() : map (const ()) xs) in take 1 xs ++ take 1 (tail (map (const 0) xs))

equalPair :: Data a => (a, a) -> Bool
equalPair (x, x) = True

palindrome :: Data a => [a] -> [a]
palindrome (half ++ reverse half) = half

positive :: Int -> Int
positive n | n > 0 = n

area :: Float -> Float
area r = pi * r * r

main :: IO ()
main = print (area 2.0)
