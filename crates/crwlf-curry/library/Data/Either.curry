module Data.Either (Either (..), either, lefts, rights, isLeft, isRight, fromLeft, fromRight, partitionEithers) where

lefts :: [Either a b] -> [a]
lefts choices = map fromLeft (filter isLeft choices)

rights :: [Either a b] -> [b]
rights choices = map fromRight (filter isRight choices)

isLeft, isRight :: Either a b -> Bool
isLeft choice  = either (const True) (const False) choice
isRight choice = not (isLeft choice)

fromLeft :: Either a b -> a
fromLeft (Left value) = value

fromRight :: Either a b -> b
fromRight (Right value) = value

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers []              = ([], [])
partitionEithers (choice : rest) = case choice of
  Left value  -> case partitionEithers rest of (as, bs) -> (value : as, bs)
  Right value -> case partitionEithers rest of (as, bs) -> (as, value : bs)
