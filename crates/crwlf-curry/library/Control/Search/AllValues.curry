-- Only the types, so that programs compile. A call stays undecided.
module Control.Search.AllValues where

getAllValues :: a -> IO [a]
getAllValues external

getOneValue :: a -> IO (Maybe a)
getOneValue external

getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures external
