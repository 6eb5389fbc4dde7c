checker/Listed.vo checker/Listed.glob checker/Listed.v.beautified checker/Listed.required_vo: checker/Listed.v checker/Index.vo
checker/Listed.vio: checker/Listed.v checker/Index.vio
