Order.vo Order.glob Order.v.beautified Order.required_vo: Order.v ./Terms.vo
Order.vio: Order.v ./Terms.vio
