-- Every built-in module loads. The expected values are those of PAKCS with the package base.
import Control.Applicative
import Control.Monad
import Control.Search.AllValues ()
import Control.Search.Unsafe (allValues)
import Curry.Compiler.Distribution ()
import Data.Function
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.IORef ()
import Data.List
import Data.Monoid
import Debug.Trace
import Numeric
import System.CPUTime ()
import System.Console.GetOpt ()
import System.Environment ()
import System.IO
import System.IO.Unsafe ()
import qualified Text.Show

halve :: Int -> Maybe Int
halve n = if even n then Just (n `div` 2) else Nothing

-- Its methods choose, so it shows how often each is called.
data Vague = Vague
instance Eq Vague where (==) _ = const True ? const False
instance Ord Vague where compare _ _ = LT ? EQ

main :: IO ()
main = hPrint stderr (halve 2)
