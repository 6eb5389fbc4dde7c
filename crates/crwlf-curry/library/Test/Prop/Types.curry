module Test.Prop.Types (Prop, PropIO) where

import Test.Prop
