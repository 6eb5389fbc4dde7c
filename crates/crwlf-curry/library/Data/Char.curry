module Data.Char
  ( ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl, toUpper, toLower, digitToInt, intToDigit
  ) where

isAscii, isLatin1, isAsciiUpper, isAsciiLower, isControl :: Char -> Bool
isAscii c    = ord c < 128
isLatin1 c   = ord c < 255  -- as in the standard library, which leaves out the last letter
isAsciiUpper = isUpper
isAsciiLower = isLower
isControl c  = ord c < 32 || (ord c > 126 && ord c < 160)

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c

digitToInt :: Char -> Int
digitToInt c | isDigit c    = ord c - 48
             | isHexDigit c = ord (toUpper c) - 55
             | otherwise    = error "Char.digitToInt: argument is not a digit"

intToDigit :: Int -> Char
intToDigit number | number < 0 || number > 15 = error "Char.intToDigit: argument not a digit value"
                  | otherwise                 = "0123456789ABCDEF" !! number
