Relations.vo Relations.glob Relations.v.beautified Relations.required_vo: Relations.v ./Order.vo
Relations.vio: Relations.v ./Order.vio
