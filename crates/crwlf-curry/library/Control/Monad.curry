module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever, replicateM, replicateM_
  , forM, forM_, filterM, foldM, foldM_, mapAndUnzipM, zipWithM, zipWithM_
  ) where

import Control.Applicative

infixr 1 >=>, <=<

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(first >=> second) value = first value >>= second

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
second <=< first = first >=> second

join :: Monad m => m (m a) -> m a
join nested = nested >>= \inner -> inner

void :: Functor f => f a -> f ()
void = fmap (\_ -> ())

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 combine first second third = first >>= \a -> liftM2 (\b c -> combine a b c) second third

unless :: Applicative f => Bool -> f () -> f ()
unless skipped action = when (not skipped) action

-- Repetition

forever :: Applicative f => f a -> f b
forever action = again where again = action *> again

replicateM :: Applicative m => Int -> m a -> m [a]
replicateM count action = if count > 0 then liftA2 (:) action (replicateM (count - 1) action) else pure []

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ count action = if count > 0 then action *> replicateM_ (count - 1) action else pure ()

-- An action for each item of a list

forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM list action = mapM action list

forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ list action = mapM_ action list

filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM wanted = foldr consider (pure [])
  where consider item = liftA2 (keeping item) (wanted item)
        keeping item True  = (item :)
        keeping _    False = id

foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM step start list = from list start
  where from []            = return
        from (item : rest) = let later = from rest in \state -> step state item >>= later

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ step start list = foldM step start list >> return ()

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM action list = fmap unzip (sequenceA (map action list))

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM action lefts rights = sequenceA (zipWith action lefts rights)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ action lefts rights = sequenceA_ (zipWith action lefts rights)
