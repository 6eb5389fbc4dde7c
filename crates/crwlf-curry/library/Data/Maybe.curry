module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe, listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

isJust, isNothing :: Maybe a -> Bool
isJust option    = maybe False (const True) option
isNothing option = not (isJust option)

fromJust :: Maybe a -> a
fromJust option = case option of
  Just value -> value
  Nothing    -> error "Maybe.fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe absent option = maybe absent id option

listToMaybe :: [a] -> Maybe a
listToMaybe list = if null list then Nothing else Just (head list)

maybeToList :: Maybe a -> [a]
maybeToList option = maybe [] (: []) option

catMaybes :: [Maybe a] -> [a]
catMaybes options = concatMap maybeToList options

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f list = catMaybes (map f list)
