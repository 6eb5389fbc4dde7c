Lists.vo Lists.glob Lists.v.beautified Lists.required_vo: Lists.v 
Lists.vio: Lists.v 
