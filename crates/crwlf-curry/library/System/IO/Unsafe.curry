-- Only the types, so that programs compile. A call stays undecided.
module System.IO.Unsafe where

unsafePerformIO :: IO a -> a
unsafePerformIO external

trace :: String -> a -> a
trace external

spawnConstraint :: Bool -> a -> a
spawnConstraint external

isVar, isGround :: a -> Bool
isVar external
isGround external

identicalVar :: a -> a -> Bool
identicalVar external

compareAnyTerm :: a -> a -> Ordering
compareAnyTerm external

showAnyTerm, showAnyExpression :: a -> String
showAnyTerm external
showAnyExpression external

readsAnyUnqualifiedTerm :: [String] -> ReadS a
readsAnyUnqualifiedTerm external

readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm external
