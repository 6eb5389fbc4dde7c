-- Set functions. The translation can make a set, test whether it is empty, and choose from it.
-- The other operations list the set. They have their types, so that programs compile, and their calls stay undecided.
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7, isEmpty, notEmpty, chooseValue
  , valueOf, choose, select, selectValue, getSome, getSomeValue, mapValues, filterValues, foldValues
  , minValue, maxValue, minValueBy, maxValueBy, sortValues, sortValuesBy, values2list, printValues
  ) where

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

valueOf :: Eq a => a -> Values a -> Bool
valueOf external

choose :: Eq a => Values a -> (a, Values a)
choose external

select :: Values a -> (a, Values a)
select external

selectValue :: Values a -> a
selectValue external

getSome :: Values a -> IO (Maybe (a, Values a))
getSome external

getSomeValue :: Values a -> IO (Maybe a)
getSomeValue external

mapValues :: (a -> b) -> Values a -> Values b
mapValues external

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues external

foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues external

minValue, maxValue :: Ord a => Values a -> a
minValue external
maxValue external

minValueBy, maxValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy external
maxValueBy external

sortValues :: Ord a => Values a -> [a]
sortValues external

sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy external

values2list :: Values a -> IO [a]
values2list external

printValues :: Show a => Values a -> IO ()
printValues external
