-- Only the types, so that programs compile. A call stays undecided.
module Data.IORef where

external data IORef _

newIORef :: a -> IO (IORef a)
newIORef external

readIORef :: IORef a -> IO a
readIORef external

writeIORef :: IORef a -> a -> IO ()
writeIORef external

modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef external
