-- The interpreter's own set functions, which `interpreter.rs` defines.
module Control.SetFunctions where

external data Values _

set0 :: r -> Values r
set0 external

set1 :: (a -> r) -> a -> Values r
set1 external

set2 :: (a -> b -> r) -> a -> b -> Values r
set2 external

set3 :: (a -> b -> c -> r) -> a -> b -> c -> Values r
set3 external

isEmpty, notEmpty :: Values a -> Bool
isEmpty external
notEmpty set = not (isEmpty set)

chooseValue :: Values a -> a
chooseValue external
