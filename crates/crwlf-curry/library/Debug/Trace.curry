-- A message is evaluated, as it would be for printing, and is not printed.
module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO) where

trace :: String -> a -> a
trace message value = const value $## message

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow = trace . show

traceShowId :: Show a => a -> a
traceShowId value = traceShow value value

assert :: Bool -> String -> a -> a
assert True  _       value = value
assert False message _     = error message

traceIO :: String -> IO ()
traceIO external

assertIO :: Bool -> String -> IO ()
assertIO external
