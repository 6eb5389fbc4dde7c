-- Only the types, so that programs compile. A call stays undecided.
module System.CPUTime where

getCPUTime, getElapsedTime :: IO Int
getCPUTime external
getElapsedTime external
