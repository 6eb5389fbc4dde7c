module Data.Monoid (All (..), Any (..), Sum (..), Product (..), First (..), Last (..)) where

newtype All       = All     { getAll :: Bool }      deriving (Eq, Ord, Show, Read)
newtype Any       = Any     { getAny :: Bool }      deriving (Eq, Ord, Show, Read)
newtype Sum a     = Sum     { getSum :: a }         deriving (Eq, Ord, Show, Read)
newtype Product a = Product { getProduct :: a }     deriving (Eq, Ord, Show, Read)
newtype First a   = First   { getFirst :: Maybe a } deriving (Eq, Ord, Show, Read)
newtype Last a    = Last    { getLast :: Maybe a }  deriving (Eq, Ord, Show, Read)

instance Monoid All where { mempty = All True; mappend a b = All (getAll a && getAll b) }
instance Monoid Any where { mempty = Any False; mappend a b = Any (getAny a || getAny b) }
instance Num a => Monoid (Sum a) where { mempty = Sum 0; mappend a b = Sum (getSum a + getSum b) }
instance Num a => Monoid (Product a) where { mempty = Product 1; mappend a b = Product (getProduct a * getProduct b) }
instance Monoid (First a) where { mempty = First Nothing; mappend a b = First (getFirst a <|> getFirst b) }
instance Monoid (Last a) where { mempty = Last Nothing; mappend a b = Last (getLast b <|> getLast a) }

instance Functor Sum where fmap change = Sum . change . getSum
instance Applicative Sum where { pure = Sum; change <*> a = fmap (getSum change) a }
instance Monad Sum where a >>= next = next (getSum a)

instance Functor Product where fmap change = Product . change . getProduct
instance Applicative Product where { pure = Product; change <*> a = fmap (getProduct change) a }
instance Monad Product where a >>= next = next (getProduct a)

instance Functor First where fmap change = First . fmap change . getFirst
instance Applicative First where { pure = First . Just; change <*> a = First (getFirst change <*> getFirst a) }
instance Monad First where a >>= next = maybe (First Nothing) next (getFirst a)

instance Functor Last where fmap change = Last . fmap change . getLast
instance Applicative Last where { pure = Last . Just; change <*> a = Last (getLast change <*> getLast a) }
instance Monad Last where a >>= next = maybe (Last Nothing) next (getLast a)
