name: clrp
instances: [tuzun, prodhon, barreto]
