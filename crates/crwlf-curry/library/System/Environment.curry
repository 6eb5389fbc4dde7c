-- Only the types, so that programs compile. A call stays undecided.
module System.Environment where

getArgs :: IO [String]
getArgs external

getProgName, getHostname :: IO String
getProgName external
getHostname external

getEnv :: String -> IO String
getEnv external

setEnv :: String -> String -> IO ()
setEnv external

unsetEnv :: String -> IO ()
unsetEnv external

isPosix, isWindows :: Bool
isPosix external
isWindows external
