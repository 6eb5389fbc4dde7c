-- These are not the Prelude's own, so a module that imports them must hide or qualify one of each pair.
module Text.Show (ShowS, shows, showChar, showString, showParen) where

type ShowS = String -> String

shows :: Show a => a -> ShowS
shows value = showString (show value)

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed inner = if needed then \rest -> '(' : inner (')' : rest) else inner
