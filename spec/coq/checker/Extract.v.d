checker/Extract.vo checker/Extract.glob checker/Extract.v.beautified checker/Extract.required_vo: checker/Extract.v checker/Print.vo
checker/Extract.vio: checker/Extract.v checker/Print.vio
