checker/Canonical.vo checker/Canonical.glob checker/Canonical.v.beautified checker/Canonical.required_vo: checker/Canonical.v checker/Decode.vo checker/Array.vo checker/Names.vo
checker/Canonical.vio: checker/Canonical.v checker/Decode.vio checker/Array.vio checker/Names.vio
