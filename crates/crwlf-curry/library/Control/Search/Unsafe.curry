-- Only the types, so that programs compile. A call stays undecided.
module Control.Search.Unsafe where

allValues, rewriteAll :: a -> [a]
allValues external
rewriteAll external

oneValue, rewriteSome :: a -> Maybe a
oneValue external
rewriteSome external

someValue :: a -> a
someValue external

isFail :: a -> Bool
isFail external
