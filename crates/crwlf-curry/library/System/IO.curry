-- Only the types, so that programs compile. A call stays undecided.
module System.IO where

external data Handle

data IOMode = ReadMode | WriteMode | AppendMode
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

-- It needs an external operation, so it is never decided either.
instance Eq Handle where _ == _ = stdin `seq` True

stdin, stdout, stderr :: Handle
stdin external
stdout external
stderr external

openFile :: String -> IOMode -> IO Handle
openFile external

hClose, hFlush :: Handle -> IO ()
hClose external
hFlush external

hIsEOF, hReady, hIsReadable, hIsWritable, hIsTerminalDevice :: Handle -> IO Bool
hIsEOF external
hReady external
hIsReadable external
hIsWritable external
hIsTerminalDevice external

isEOF :: IO Bool
isEOF external

hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek external

hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput external

hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs external

hGetChar :: Handle -> IO Char
hGetChar external

hGetLine, hGetContents :: Handle -> IO String
hGetLine external
hGetContents external

getContents :: IO String
getContents external

hPutChar :: Handle -> Char -> IO ()
hPutChar external

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr external
hPutStrLn external

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle value = hPutStrLn handle (show value)
