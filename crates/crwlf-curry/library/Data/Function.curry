module Data.Function (fix, on) where

fix :: (a -> a) -> a
fix step = point where point = step point

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key left right = combine (key left) (key right)
