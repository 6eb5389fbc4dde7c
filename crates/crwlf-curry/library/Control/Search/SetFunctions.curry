-- Set functions. The translation can make a set, test whether it is empty, choose from it, and list it.
--
-- It lists each value once, and not in the order of Curry's search. So a result that depends on that order stays
-- undecided where that can be seen, and a goal that could tell duplicates gets a note.
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7, isEmpty, notEmpty, chooseValue
  , valueOf, choose, select, selectValue, getSome, getSomeValue, mapValues, filterValues, foldValues
  , minValue, maxValue, minValueBy, maxValueBy, sortValues, sortValuesBy, values2list, printValues
  ) where

import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sortBy)

external data Values _

set0 :: r -> Values r
set0 external

set1 :: (a -> r) -> a -> Values r
set1 external

set2 :: (a -> b -> r) -> a -> b -> Values r
set2 external

set3 :: (a -> b -> c -> r) -> a -> b -> c -> Values r
set3 external

set4 :: (a -> b -> c -> d -> r) -> a -> b -> c -> d -> Values r
set4 external

set5 :: (a -> b -> c -> d -> e -> r) -> a -> b -> c -> d -> e -> Values r
set5 external

set6 :: (a -> b -> c -> d -> e -> f -> r) -> a -> b -> c -> d -> e -> f -> Values r
set6 external

set7 :: (a -> b -> c -> d -> e -> f -> g -> r) -> a -> b -> c -> d -> e -> f -> g -> Values r
set7 external

isEmpty, notEmpty :: Values a -> Bool
isEmpty external
notEmpty external

chooseValue :: Eq a => Values a -> a
chooseValue external

-- `countedMembers` is `members`, for an operation whose result would be another with duplicates.
members, countedMembers :: Values a -> [a]
members external
countedMembers external

-- A set that is made of another: whether it is empty, and its members, which may repeat and need not have values.
derived :: Bool -> [a] -> Values a
derived external

identical :: a -> a -> Bool
identical external

firstFound :: a
firstFound external

fromList :: [a] -> Values a
fromList list = derived (null list) list

-- The member, unless the search could find another in its place.
unrivalled :: (a -> a -> Bool) -> [a] -> a -> a
unrivalled ties others member
  | all (\other -> identical other member || not (ties other member)) others = member
  | otherwise                                                                = firstFound

valueOf :: Eq a => a -> Values a -> Bool
valueOf sought set = elem sought (members set)

choose :: Eq a => Values a -> (a, Values a)
choose set = set `seq` (chosen, fromList (delete chosen list))
  where list   = countedMembers set
        chosen = anyOf list

select :: Values a -> (a, Values a)
select set = case countedMembers set of
  first : rest | all (identical first) rest -> (first, fromList rest)
               | otherwise                  -> firstFound

selectValue :: Values a -> a
selectValue set = case members set of
  first : rest -> unrivalled (\_ _ -> True) rest first

mapValues :: (a -> b) -> Values a -> Values b
mapValues change set = set `seq` derived (isEmpty set) (map change (members set))

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues wanted set = set `seq` fromList (filter wanted (members set))

foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues step end set = foldr step end (countedMembers set)

minValue, maxValue :: Ord a => Values a -> a
minValue = extreme minimum (<=)
maxValue = extreme maximum (>=)

minValueBy, maxValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order = extreme (minimumBy order) (\other least -> order other least /= GT)
maxValueBy order = extreme (maximumBy order) (\other most -> order most other /= GT)

extreme :: ([a] -> a) -> (a -> a -> Bool) -> Values a -> a
extreme best ties set = let list = members set in unrivalled ties list $! best list

sortValues :: Ord a => Values a -> [a]
sortValues set = sortValuesBy (<=) set

sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy inOrder set = settled (sortBy inOrder (countedMembers set))
  where settled []            = []
        settled (next : rest) = let (tied, later) = span (\other -> inOrder other next == inOrder next other) rest
                                    member        = unrivalled (\_ _ -> True) tied next
                                in member : map (const member) tied ++ settled later

getSome :: Values a -> IO (Maybe (a, Values a))
getSome external

getSomeValue :: Values a -> IO (Maybe a)
getSomeValue external

values2list :: Values a -> IO [a]
values2list external

printValues :: Show a => Values a -> IO ()
printValues external
