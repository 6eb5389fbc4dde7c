Matching.vo Matching.glob Matching.v.beautified Matching.required_vo: Matching.v ./Order.vo
Matching.vio: Matching.v ./Order.vio
