-- Only the types, so that programs compile. A call stays undecided.
module System.Console.GetOpt where

data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a)
data ArgDescr a = NoArg a | ReqArg (String -> a) String | OptArg (Maybe String -> a) String
data OptDescr a = Option [Char] [String] (ArgDescr a) String

getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt external

getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' external

usageInfo :: String -> [OptDescr a] -> String
usageInfo external
