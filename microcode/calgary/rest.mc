; The two resting states.

idle:                           button? start
                                jump idle

error:                          jump error
