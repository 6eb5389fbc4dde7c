-- Only the types, so that programs compile. A call stays undecided.
module Curry.Compiler.Distribution where

curryCompiler, curryRuntime, baseVersion, installDir :: String
curryCompiler external
curryRuntime external
baseVersion external
installDir external

curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion :: Int
curryCompilerMajorVersion external
curryCompilerMinorVersion external
curryCompilerRevisionVersion external

curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion external
curryRuntimeMinorVersion external
