checker/Check.vo checker/Check.glob checker/Check.v.beautified checker/Check.required_vo: checker/Check.v checker/Canonical.vo checker/Rule4.vo checker/Table1.vo checker/Names.vo
checker/Check.vio: checker/Check.v checker/Canonical.vio checker/Rule4.vio checker/Table1.vio checker/Names.vio
