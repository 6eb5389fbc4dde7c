module Data.Functor.Identity (Identity (..)) where

newtype Identity a = Identity { runIdentity :: a } deriving (Eq, Ord, Show, Read)

instance Functor Identity where fmap change = Identity . change . runIdentity
instance Applicative Identity where { pure = Identity; change <*> wrapped = fmap (runIdentity change) wrapped }
instance Monad Identity where Identity value >>= next = next value
