name: mdvrp
instances: [cordeau]
