module Numeric (readInt, readNat, readBin, readOct, readHex) where

import Data.Char (digitToInt)

readInt, readNat, readBin, readOct, readHex :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : digits -> [(negate size, rest) | (size, rest) <- readNat digits]
  digits       -> readNat digits
readNat = inBase 10 isDigit
readBin = inBase 2 isBinDigit
readOct = inBase 8 isOctDigit
readHex = inBase 16 isHexDigit

inBase :: Int -> (Char -> Bool) -> ReadS Int
inBase base isPart text = case dropWhile isSpace text of
    start@(c : _) | isPart c -> after 0 start
    _                        -> []
  where after number rest = case rest of
          c : more | isPart c -> after (number * base + digitToInt c) more
          _                   -> [(number, rest)]
