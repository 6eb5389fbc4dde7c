module Control.Applicative (Applicative (..), liftA, liftA3, sequenceA, sequenceA_, when) where

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA change action = pure change <*> action

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 combine first second third = liftA2 combine first second <*> third

sequenceA :: Applicative f => [f a] -> f [a]
sequenceA actions = case actions of
  []            -> pure []
  action : rest -> fmap (:) action <*> sequenceA rest

sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ = foldr (*>) (pure ())

when :: Applicative f => Bool -> f () -> f ()
when True  action = action
when False _      = pure ()
