vrbea_layer(network PUBLIC vrbea_support)
