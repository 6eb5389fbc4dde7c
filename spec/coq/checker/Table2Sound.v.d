checker/Table2Sound.vo checker/Table2Sound.glob checker/Table2Sound.v.beautified checker/Table2Sound.required_vo: checker/Table2Sound.v checker/Table2.vo
checker/Table2Sound.vio: checker/Table2Sound.v checker/Table2.vio
