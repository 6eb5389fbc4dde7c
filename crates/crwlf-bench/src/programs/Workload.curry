module Workload where

import Data.List (nub, sort)

-- Arithmetic on numbers of hundreds of digits, in a list that is defined by itself.

fibs :: [Int]
fibs = let xs = 0 : 1 : zipWith (+) xs (tail xs) in xs

-- A search tree that is kept balanced by the sizes of its parts.

data Tree = Leaf | Node Int Tree Int Tree

size :: Tree -> Int
size Leaf           = 0
size (Node n _ _ _) = n

node :: Tree -> Int -> Tree -> Tree
node left key right = Node (size left + 1 + size right) left key right

balanced :: Tree -> Int -> Tree -> Tree
balanced left key right
  | size right > 3 * size left + 1 = case right of Node _ inner k outer -> node (node left key inner) k outer
  | size left > 3 * size right + 1 = case left of Node _ outer k inner -> node outer k (node inner key right)
  | otherwise                      = node left key right

add :: Int -> Tree -> Tree
add new Leaf = node Leaf new Leaf
add new tree@(Node _ left key right) = case compare new key of
  LT -> balanced (add new left) key right
  EQ -> tree
  GT -> balanced left key (add new right)

keys :: Tree -> [Int] -> [Int]
keys Leaf rest                    = rest
keys (Node _ left key right) rest = keys left (key : keys right rest)

randoms :: Int -> [Int]
randoms seed = let next = (seed * 75 + 74) `mod` 65537 in next : randoms next

treeSorts :: Int -> Bool
treeSorts n = keys (foldr add Leaf numbers) [] == sort (nub numbers)
  where numbers = take n (randoms 1)

-- A pipeline of infinite lists.

primes :: [Int]
primes = sieve [2 ..]
  where sieve (p : rest) = p : sieve [n | n <- rest, n `mod` p /= 0]

-- Generate and test.

place :: a -> [a] -> [a]
place x ys       = x : ys
place x (y : ys) = y : place x ys

permute :: [a] -> [a]
permute = foldr place []

permSort :: [Int] -> [Int]
permSort xs | and (zipWith (<=) ys (drop 1 ys)) = ys
  where ys = permute xs

queens :: Int -> [Int]
queens n = extend n
  where extend row = if row == 0 then [] else onto (extend (row - 1)) (anyOf [0 .. n - 1])
        onto board queen | and [queen /= q && abs (queen - q) /= d | (q, d) <- zip board [1 ..]] = queen : board
