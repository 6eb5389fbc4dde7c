-- The types of CurryCheck's properties, so that a module which states some can be compiled. None can be evaluated.
module Test.Prop
  ( Prop, PropIO, (-=-), (<~>), (~>), (<~), (<~~>), (#), (#<), (#>), (<=>), (==>), trivial, is, isAlways, isEventually
  , always, eventually, uniquely, failing, successful, deterministic, for, forAll, returns, sameReturns, toError
  , solutionOf
  ) where

infix  1 `is`, `isAlways`, `isEventually`, `returns`, `sameReturns`, `trivial`, -=-, <~>, ~>, <~, <~~>, #, #<, #>, <=>
infixr 0 ==>

external data Prop
external data PropIO

property :: a
property external

(-=-), (<~>), (~>), (<~), (<~~>) :: (Eq a, Show a) => a -> a -> Prop
(-=-) = property
(<~>) = property
(~>) = property
(<~) = property
(<~~>) = property

(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
(#) = property
(#<) = property
(#>) = property

(<=>) :: a -> a -> Prop
(<=>) = property

(==>), trivial :: Bool -> Prop -> Prop
(==>) = property
trivial = property

is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is = property
isAlways = property
isEventually = property

always, eventually, uniquely :: Bool -> Prop
always = property
eventually = property
uniquely = property

failing, successful, deterministic :: Show a => a -> Prop
failing = property
successful = property
deterministic = property

for :: Show a => a -> (a -> Prop) -> Prop
for = property

forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll = property

returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns = property

sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns = property

toError :: a -> PropIO
toError = property

solutionOf :: Data a => (a -> Bool) -> a
solutionOf holds | holds value = value where value free
