module Data.Functor.Compose (Compose (..)) where

newtype Compose outer inner a = Compose { getCompose :: outer (inner a) }

instance (Functor outer, Functor inner) => Functor (Compose outer inner) where
  fmap change nested = Compose (fmap change <$> getCompose nested)

instance (Applicative outer, Applicative inner) => Applicative (Compose outer inner) where
  pure value     = Compose $ pure $ pure value
  (<*>)          = inside (<*>)
  liftA2 combine = \first second -> inside (liftA2 combine) first second

inside :: Applicative outer
       => (inner a -> inner b -> inner c) -> Compose outer inner a -> Compose outer inner b -> Compose outer inner c
inside combine first second = Compose (liftA2 combine (getCompose first) (getCompose second))
