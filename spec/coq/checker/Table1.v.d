checker/Table1.vo checker/Table1.glob checker/Table1.v.beautified checker/Table1.required_vo: checker/Table1.v checker/Table2Sound.vo
checker/Table1.vio: checker/Table1.v checker/Table2Sound.vio
