checker/Index.vo checker/Index.glob checker/Index.v.beautified checker/Index.required_vo: checker/Index.v checker/Relations.vo
checker/Index.vio: checker/Index.v checker/Relations.vio
