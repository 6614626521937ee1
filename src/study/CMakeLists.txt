vrbea_layer(study PUBLIC vrbea_estimate)
